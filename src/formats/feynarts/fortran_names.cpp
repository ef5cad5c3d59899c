#include "formats/feynarts/fortran_names.h"

#include "algebra/point.h"
#include "base/error.h"
#include "formats/feynarts/reserved.h"

#include <algorithm>
#include <array>

namespace nlgf::feynarts {
namespace {

// The names are those of FormCalc 9.10. Each list is in ASCII order.

/// Variables, routines and intrinsics in those routines of the drivers that include the model's
/// declarations, and the functions of LoopTools.
constexpr std::string_view driver_names = R"(
a0 a00 a0i abs acos acosmin aget alpha argc argv asin atan atanh avgfac b0 b00 b001 b0i b1 b11 b111
bc2 bc4 bc8 beamenergy beta bget bitcount bits bogus btest c c0 c0i cget char charge chg chkval
chkyes chsi chsj ci cl clearcache cloop closelog colorcharge compaz cos cosdeltaalpha cr crossing
ctree ctsinit cuhre cuts d d0 d0i d12 d13 d23 db0 db00 db1 db11 dble dcmplx dconjg degree delta
deltaeta deltaphi deltay dget differentialxs dim dimag dir divergence divonne e e0 e0i ec eget eps
eps0 epsi err err1 evaluatexs evolvepdf ex exp ey ez f f0 f0i fac fail fcsamurai fcversion ffs ffv
fget flags flush flux fscale g1 g11 g12 g13 g1m g2 g22 g23 g3 g33 gam gauss generic getdelta getepsi
getlambda getmudim hardradiationfactors hel0 helicities helmask hseleps hseln i i0 i00 i01 i02 i1
i11 i12 i2 i22 iand ibclr ibits ibset ichar identicalfactor ifixed ii imode indexdelta indexeps
indexsign initpdf initpdfsetbyname initsamurai int int8 integratexs invmass ior isca ishft ishow
iteratexs j jac k key ki ki0 kidelta kikj kilog kinematics kinini kj kj0 kjdelta kjlog l0 l2 lambda
ldqh li2 li2omx lnblnk log log2 logb1 logb2 logb3 logk loglambda ltini lumidefaults lumiini
luminosity m1 m12 m2 m22 m3 m32 mass massshift max merge mi min mindeg minv minvec mj mmabeginpara
mmadata mmaendpara modelconstini modeldefaults modeldigest modelvarini momspec msamurai msum mudim
muscale ncomp ndim neval newsqrts next nf nfixed nleg novec nregions nshow num numeps nvars nvec
nvec0 ok oldfscale omx2 openlog options p pair pair0 parameterscan parton1 parton2 partonsign
patterson ph1 ph2 pi pid pol prob1 processini psint q1 qh qk rad radii radij rank renconst res res1
reset rootsvalue s samurai sepr seprho serial serialfrom serialstep serialto setdelta setenergy
setlambda setmudim sff show sign sin sinvariant softradiationfactor span split sqdiff sqme sqrt
sqrt2 sqrt3 sqrts sqrtsfrom sqrtsinvalid sqrtsstep sqrtsto sss ssv suave svv t tan tanh tau threemom
threshold tinvariant toosmall tot totalxs totr tpdf true type u use v v0nj v1nj v2nj v3nj v4nj var
vec vec0 vecset vegas vff vi vtnj warn weight weight1 x x1 x2 x3 xpdf xrange xs y z zeta2 zeta3
zeta4 zeta5
)";

/// These are replaced by the preprocessor, which minds the case.
constexpr std::string_view driver_macros = R"(
ABSACCURACY BORDER CCNum CNNum COLOURFACTOR CPall CPdecl CPini CPxs CSNum CUHRE ComplexType Cut
CutMax CutMin CutVar DEB DEINI DEN DIVONNE Digit E1MIN ENDLOOP ENDTEST ESOFTMAX Error FERMION FIXED
FLATNESS FromPerm GRAVITINO GRAVITON GRIDNO HARD HelBit HelInd HelLoop HelNaN HelSet HelSum HelType
INFO KIN LEGS LOOP LUMI Lower MAXCHISQ MAXEVAL MAXPASS MAXVAR METHOD MINDEVIATION MINEVAL MINVAR
NBATCH NINCREASE NINJA NMIN NNEW NPID NSTART NaN PDFMEM PDFSET PHOTON PROCNAME PartonicIni
PartonicXS Polar RELACCURACY RealType ResType Result SCALAR SEED SIMD SOFT SPIN STATEFILE SafeLog
SpiLB SpiLV SpiRB SpiRV Spinor0 Step TENSOR TEST TESTRUN TRIVIAL ToComplex ToPerm USERDATA Upper
VECTOR VERBOSE VERT Warning bVec eVec ec0 nonzero signbit zero
)";

/// With a number these are FormCalc's abbreviations, the indices of LoopTools, or macros.
constexpr std::string_view numbered_stems = R"(
aa abb abbsum bb cc chainb chainv cut dbb dd dup ee eps f ff key lint loop opt pair pave pol print qc
sub sun tmp
)";

/// Parameters that the stock driver SM.Fh declares, beyond those of ModelSpecific.m.
constexpr auto driver_parameters = std::to_array<const char*>(
    {"Alfa0", "AlfaGF", "AlfaMZ", "AlfasMZ", "CKMA", "CKMetabar", "CKMlambda", "CKMrhobar",
     "DeltaAlfa5Had", "ELMZ", "GF", "GammaW", "GammaZ", "MB1S", "MBatMB"});

/// Stock parameters of which ModelSpecific.m assumes the same.
struct StockFamily {
  std::size_t indices;
  /// Real ones lose their Conjugate. For a complex x, the conjugate is xC.
  bool real;
  /// Whether it writes x2 for the square.
  bool squared;
  std::vector<std::string> symbols;
};

const std::vector<StockFamily>& stock_families() {
  static const std::vector<StockFamily> families = {
      {0, true, true, {"Alfa", "Alfas", "SW",      "CW",      "MW",      "MZ",     "MH",
                       "MG0",  "MGp",   "ME",      "MM",      "ML",      "MU",     "MC",
                       "MT",   "MD",    "MS",      "MB",      "TB",      "SB",     "CB",
                       "SA",   "CA",    "SBA",     "CBA",     "Mh0",     "MHH",    "MA0",
                       "MHp",  "MGl",   "Mh0tree", "MHHtree", "MA0tree", "MHptree"}},
      {0, true, false, {"EL", "GS", "S2A", "C2A", "S2B", "C2B", "SAB", "CAB"}},
      {1, true, false, {"MLE", "MQU", "MQD"}},
      {1, true, true, {"MCha", "MNeu", "MHiggs", "MHiggstree"}},
      {2, true, true, {"Mf", "MASf"}},
      {3, true, true, {"MSf"}},
      {0, false, false, {"MUE", "Mino3", "SqrtEGl"}},
      {2, false, false, {"CKM", "UCha", "VCha", "ZNeu", "UHiggs", "ZHiggs"}},
      {3, false, false, {"Af", "UASf"}},
      {4, false, false, {"USf"}}};
  return families;
}

struct StockSymbol {
  std::string spelling;
  /// Null for a symbol that no parameter may have: a conjugate, or a function.
  const StockFamily* family = nullptr;
  /// The x of x2.
  std::string root;
};

/// By their names in lower case.
const std::map<std::string, StockSymbol>& stock_symbols() {
  static const std::map<std::string, StockSymbol> symbols = [] {
    std::map<std::string, StockSymbol> all;
    const auto add = [&](const StockSymbol& one) { all[in_lower_case(one.spelling)] = one; };
    for (const StockFamily& family : stock_families()) {
      for (const std::string& name : family.symbols) {
        add({name, name == "Mf" ? nullptr : &family});
        if (family.squared) {
          add({name + "2", family.indices == 0 ? &family : nullptr, name});
        }
        if (!family.real) {
          add({name + "C"});
        }
      }
    }
    add({"Sq"});
    return all;
  }();
  return symbols;
}

/// S23, T14 and so on. The first three are S, T and U.
bool is_invariant(const std::string& name) {
  return name.size() == 3 && name[1] >= '1' && name[1] < name[2] && name[2] <= '6' &&
         ((name[0] == 's' && name[1] >= '2') || (name[0] == 't' && name[1] <= '2'));
}

/// Judges the stock names of one model by its default numbers.
class StockMeanings {
public:
  StockMeanings(const std::map<std::string, std::string>& names, const ParameterTable& parameters)
      : names_(names), parameters_(parameters), point_(parameters) {}

  std::set<std::string> misused() {
    for (const auto& [spelling, name] : names_) {
      const Parameter& parameter = *parameters_.find(name);
      if (is_model_specific(spelling) &&
          !fits(parameter, stock_symbols().at(in_lower_case(spelling)).family)) {
        misused_.insert(spelling);
      }
    }
    for (const auto& [key, stock] : stock_symbols()) {
      if (!stock.root.empty() && has(stock.spelling) && !has(stock.root)) {
        misused_.insert(stock.spelling);
      } else if (!stock.root.empty()) {
        expect(stock.spelling, of(stock.root).pow(2));
      }
    }
    expect("Alfa", of("EL").pow(2) / (4 * symbol("Pi")));
    expect("Alfas", of("GS").pow(2) / (4 * symbol("Pi")));
    for (const std::string angle : {"W", "A", "B", "BA"}) {
      const Expr sine = of("S" + angle);
      const Expr cosine = of("C" + angle);
      expect("C" + angle, 1 - sine.pow(2), 2);
      expect("S2" + angle, 2 * sine * cosine);
      expect("C2" + angle, cosine.pow(2) - sine.pow(2));
    }
    expect("TB", of("SB") / of("CB"));
    expect("Mino3", of("SqrtEGl").pow(2) * of("MGl"));
    expect_list("MLE", {"ME", "MM", "ML"});
    expect_list("MQU", {"MU", "MC", "MT"});
    expect_list("MQD", {"MD", "MS", "MB"});
    return std::move(misused_);
  }

private:
  static bool fits(const Parameter& parameter, const StockFamily* family) {
    return family != nullptr && parameter.ranges.size() == family->indices &&
           !(family->real && parameter.complex);
  }

  [[nodiscard]] bool has(const std::string& spelling) const {
    return names_.contains(spelling) && !misused_.contains(spelling);
  }

  /// A symbol without a value if the model lacks it.
  [[nodiscard]] Expr of(const std::string& spelling) const {
    return symbol(has(spelling) ? names_.at(spelling) : "$" + spelling);
  }

  /// Inputs that were rounded to three digits still count as related.
  void expect(const std::string& spelling, const Expr& value, int power = 1) {
    constexpr double tolerance = 1e-2;
    if (!has(spelling) || !is_model_specific(spelling)) {
      return;
    }
    try {
      const Complex expected = point_.evaluate(value);
      const Complex found = point_.evaluate(of(spelling).pow(power));
      if (std::abs(found - expected) > tolerance * std::abs(expected) + 1e-12) {
        misused_.insert(spelling);
      }
    } catch (const Error&) {
      return; // Without numbers nothing speaks against the stock meaning.
    }
  }

  void expect_list(const std::string& spelling, const std::array<std::string, 3>& entries) {
    int position = 0;
    for (const std::string& entry : entries) {
      ++position;
      if (!has(spelling)) {
        return;
      }
      const auto value = parameters_.definition_of(
          {.name = names_.at(spelling), .indices = {Index::value(position)}});
      if (value && *value != of(entry)) {
        misused_.insert(spelling);
      }
    }
  }

  const std::map<std::string, std::string>& names_;
  const ParameterTable& parameters_;
  NumericPoint point_;
  std::set<std::string> misused_;
};

} // namespace

std::string in_lower_case(std::string symbol) {
  for (char& c : symbol) {
    if (c >= 'A' && c <= 'Z') {
      c = static_cast<char>(c - 'A' + 'a');
    }
  }
  return symbol;
}

bool is_model_specific(const std::string& symbol) {
  const auto found = stock_symbols().find(in_lower_case(symbol));
  return found != stock_symbols().end() && found->second.spelling == symbol;
}

bool is_taken_in_fortran(const std::string& symbol) {
  const std::string name = in_lower_case(symbol);
  if (stock_symbols().contains(name)) {
    return !is_model_specific(symbol);
  }
  const std::string stem = name.substr(0, name.find_last_not_of("0123456789") + 1);
  return has_word(driver_names, name) || has_word(driver_macros, symbol) || is_invariant(name) ||
         (stem != name && has_word(numbered_stems, stem)) ||
         std::ranges::any_of(driver_parameters, [&](const char* stock) {
           return symbol != stock && name == in_lower_case(stock);
         });
}

std::set<std::string> misused_stock_names(const std::map<std::string, std::string>& names,
                                          const ParameterTable& parameters) {
  return StockMeanings(names, parameters).misused();
}

} // namespace nlgf::feynarts
