#include "support/catch.h"
#include "support/models.h"
#include "support/paths.h"
#include "support/sandbox.h"

#include "algebra/point.h"
#include "table/transform.h"

#include <iterator>
#include <numeric>
#include <sstream>

using namespace nlgf;

namespace {

std::vector<std::string> split(const std::string& text, char separator) {
  std::vector<std::string> parts;
  std::istringstream stream(text);
  for (std::string part; std::getline(stream, part, separator);) {
    parts.push_back(part);
  }
  return parts;
}

/// "+e1e2.e3p1" is g^{mu1 mu2} p1^{mu3}, and "+/e3L" is gamma^{mu3} P_L.
std::pair<Structure, double> structure_from(const std::string& text) {
  const auto vector = [&](std::size_t at) {
    const auto leg = static_cast<std::size_t>(text[at + 1] - '1');
    return text[at] == 'e' ? FourVector::polarisation(leg) : FourVector::momentum(leg);
  };
  Structure structure;
  for (std::size_t at = 1; at < text.size(); ++at) {
    if (text[at] == 'L' || text[at] == 'R') {
      structure.chains = {
          {structure.only_chain().gammas, text[at] == 'L' ? Chirality::left : Chirality::right}};
    } else if (text[at] == '/') {
      structure.chains = {structure.only_chain()};
      structure.chains.front().gammas.push_back(vector(at + 1));
      at += 2;
    } else if (text[at] != '.') {
      structure.products.emplace_back(vector(at), vector(at + 2));
      at += 3;
    }
  }
  structure.sort_products();
  return {structure, text[0] == '-' ? -1 : 1};
}

/// The rows of Lorentzbgf.gen.
const std::map<std::string, std::vector<std::string>> generic_rows = {
    {"VV", {"+e1e2.p1p2", "+e1e2", "+e2p1.e1p2"}},
    {"SV", {"+e2p1", "+e2p2"}},
    {"SS", {"+p1p2", "+"}},
    {"UU", {"+p1p2", "+"}},
    {"FF", {"+/p1L", "+/p2R", "+L", "+R"}},
    {"VVVV", {"+e1e2.e3e4", "+e1e3.e2e4", "+e1e4.e2e3"}},
    {"VVV",
     {"+e1e2.e3p2 -e1e2.e3p1 +e2e3.e1p3 -e2e3.e1p2 +e1e3.e2p1 -e1e3.e2p3", "+e1e2.e3p3",
      "+e1e3.e2p2", "+e2e3.e1p1"}},
    {"SSSS", {"+"}},
    {"SSS", {"+"}},
    {"SSVV", {"+e3e4"}},
    {"SSV", {"+e3p1", "+e3p2"}},
    {"SVV", {"+e2e3"}},
    {"FFV", {"+/e3L", "+/e3R"}},
    {"FFS", {"+L", "+R"}},
    {"UUV", {"+e3p1", "+e3p2"}},
    {"UUVV", {"+e3e4"}},
    {"SUU", {"+"}},
    {"SSUU", {"+"}}};

/// "-F[3,{2,1}]" and "dMf1[2,2]" as the numbers in them.
std::vector<int> numbers_in(std::string text) {
  text.erase(0, text.find('['));
  std::ranges::replace_if(
      text, [](char c) { return c < '0' || c > '9'; }, ' ');
  std::istringstream stream(text);
  return {std::istream_iterator<int>(stream), {}};
}

/// Compares a table with the stock SMNLG.mod, and counts what it has compared.
class StockComparison {
public:
  explicit StockComparison(VertexTable table)
      : table_(prepared(std::move(table))), point_(table_.parameters) {
    std::map<std::string, std::vector<std::vector<std::string>>> rows;
    for (const std::string& line :
         split(test::read_file(test::source_path("tests/models/smnlg-values.tsv")), '\n')) {
      const std::vector<std::string> cells = split(line, '\t');
      if (cells[0] == "point") {
        set(cells[1], {std::stod(cells[2]), std::stod(cells[3])});
      } else if (line[0] != '#') {
        rows[cells[0]].push_back(cells);
      }
    }
    for (const auto& [legs, own] : rows) {
      compare(legs, own);
    }
  }

  std::vector<std::string> differences;
  std::array<std::set<const Vertex*>, 2> seen;

private:
  static VertexTable prepared(VertexTable table) {
    apply_switches(table, {});
    return in_feynarts_convention(std::move(table));
  }

  /// Derived parameters, dSW1 among them, are left to follow.
  void set(const std::string& text, Complex value) {
    const std::string name = text.starts_with("GaugeXi") ? text : text.substr(0, text.find('['));
    const Parameter* parameter = table_.parameters.find(name);
    Indices indices;
    for (const int number : numbers_in(text)) {
      indices.push_back(Index::value(number));
    }
    if (parameter != nullptr && parameter->role != ParameterRole::derived) {
      point_.set(symbol(name, indices), value);
    }
  }

  void compare(const std::string& names, const std::vector<std::vector<std::string>>& rows) {
    std::vector<Field> legs;
    std::vector<std::vector<int>> numbers;
    std::string type;
    for (const std::string& name : split(names, ' ')) {
      legs.push_back(*table_.spectrum.find(name.substr(0, name.find_first_of(",]")) + "]"));
      numbers.push_back(numbers_in(name));
      type += kind_letter(table_.spectrum[legs.back()].kind);
    }
    const auto found = std::ranges::find_if(table_.vertices, [&](const Vertex& vertex) {
      return std::ranges::is_permutation(vertex.legs, legs);
    });
    if (found == table_.vertices.end()) {
      differences.push_back(names);
      return;
    }
    std::vector<std::size_t> order(legs.size());
    std::iota(order.begin(), order.end(), 0);
    while (permuted({found->legs}, order, table_.spectrum).legs != legs) {
      std::next_permutation(order.begin(), order.end());
    }
    const Vertex ours = permuted(*found, order, table_.spectrum);
    for (std::size_t loops = 0; loops < 2 && rows[0][2 + 2 * loops] != "-"; ++loops) {
      std::map<Structure, Complex> difference;
      const auto add = [&](const Structure& structure, Complex value) {
        for (const auto& [reduced, count] : without_momentum(structure, 0, legs.size())) {
          difference[reduced] += value * static_cast<double>(count);
        }
      };
      for (const auto& [structure, coefficient] : ours.order(loops)) {
        seen.at(loops).insert(&*found);
        add(structure, point_.evaluate(relabel(coefficient, [&](Index index) {
          return Index::value(numbers[index.position()][index.slot() + 1]);
        })));
      }
      for (const std::vector<std::string>& row : rows) {
        for (const std::string& text : split(generic_rows.at(type)[std::stoul(row[1]) - 1], ' ')) {
          const auto [structure, sign] = structure_from(text);
          add(structure,
              -sign * Complex(std::stod(row[2 + 2 * loops]), std::stod(row[3 + 2 * loops])));
        }
      }
      if (std::ranges::any_of(difference,
                              [](const auto& entry) { return std::abs(entry.second) > 1e-9; })) {
        differences.push_back(names);
      }
    }
  }

  VertexTable table_;
  NumericPoint point_;
};

using NamedTerms = std::map<std::string, Expr>;

/// The variation of a field, by the names of the fields in each term.
NamedTerms variation_of(const std::string& name, const Expansion& expansion) {
  NamedTerms terms;
  for (const Variation& variation : expansion.variations) {
    for (const auto& [monomial, coefficient] : variation.value) {
      if (!monomial.ket && expansion.spectrum.name(variation.field.factors[0].field) == name) {
        std::string key;
        for (const WrittenFactor& factor : monomial.factors) {
          key += (key.empty() ? "" : " ") + std::string(factor.derivatives.empty() ? "" : "del ") +
                 expansion.spectrum.name(factor.field);
        }
        terms[key] = coefficient;
      }
    }
  }
  return terms;
}

} // namespace

TEST_CASE("sm-nlg.lag has the vertices and counterterms of the stock SMNLG.mod") {
  const VertexTable table = test::rules_of("include \"sm-nlg.lag\"", 1);
  const StockComparison comparison(table);
  CHECK(comparison.differences.empty());
  CHECK(comparison.seen[0].size() == 130);
  CHECK(std::ranges::count_if(
            table.vertices, [](const Vertex& vertex) { return !vertex.order(0).empty(); }) == 130);
  CHECK(comparison.seen[1].size() >= 90);
}

TEST_CASE("the comparison with the stock values sees a wrong gauge term and a wrong scheme") {
  const std::string model = "include \"sm-nlg.lag\"\n";
  CHECK_FALSE(StockComparison(test::rules_of(model + "gaugefix Z += Gepsilon*EL*h*chi3", 1))
                  .differences.empty());
  CHECK_FALSE(
      StockComparison(test::rules_of(model + "shift EL = EL*(1 - dZe)", 1)).differences.empty());
}

TEST_CASE("the gauge variations are those of arXiv:0710.1999") {
  const Expansion expansion =
      expand_model(test::model_source("include \"sm.lag\""), test::with_bundled_models());
  const Expr ie = imaginary_unit() * symbol("EL");
  const Expr e = symbol("EL");
  const Expr s = symbol("SW");
  const Expr c = symbol("CW");
  const std::map<std::string, NamedTerms> thesis = {
      {"Wm",
       {{"del cWm", 1},
        {"cA Wm", -ie},
        {"cZ Wm", -ie * c / s},
        {"cWm A", ie},
        {"cWm Z", ie * c / s}}},
      {"Z", {{"del cZ", 1}, {"cWm Wp", -ie * c / s}, {"cWp Wm", ie * c / s}}},
      {"A", {{"del cA", 1}, {"cWm Wp", -ie}, {"cWp Wm", ie}}},
      {"chim",
       {{"cWm", -symbol("MW")},
        {"cZ chim", -ie * (c * c - s * s) / (2 * s * c)},
        {"cA chim", -ie},
        {"cWm chi3", ie / (2 * s)},
        {"cWm h", -e / (2 * s)}}},
      {"chi3",
       {{"cZ", -symbol("MZ")},
        {"cWm chip", -ie / (2 * s)},
        {"cWp chim", ie / (2 * s)},
        {"cZ h", -e / (2 * s * c)}}},
      {"h", {{"cWm chip", e / (2 * s)}, {"cWp chim", e / (2 * s)}, {"cZ chi3", e / (2 * s * c)}}}};
  for (const auto& [name, terms] : thesis) {
    INFO(name);
    CHECK(variation_of(name, expansion) == terms);
  }
}

TEST_CASE("charges, Goldstone masses and gauge parameters are derived") {
  const VertexTable table = test::rules_of("include \"sm-nlg.lag\"");
  const auto particle = [&](const char* name) {
    return table.spectrum[*table.spectrum.find(name)];
  };
  CHECK(particle("uq").charge == Rational(2, 3));
  CHECK(particle("chim").charge == -1);
  CHECK(particle("cWp").charge == 1);
  CHECK(particle("nu").charge == 0);
  CHECK(particle("chi3").mass == symbol("MZ"));
  CHECK(particle("chim").xi == symbol("xiW"));
  CHECK(particle("cWp").feynarts_class == 4);
  std::set<std::string> gauge;
  for (const Parameter& parameter : table.parameters.all()) {
    if (parameter.gauge) {
      gauge.insert(parameter.name);
    }
  }
  CHECK(gauge == std::set<std::string>{"xiA", "xiZ", "xiW", "Galpha", "Gbeta", "Gdelta", "Gkappa",
                                       "Gepsilon"});
}

TEST_CASE("with quark mixing no neutral vertex changes flavour") {
  const VertexTable table = test::rules_of("include \"sm.lag\"", 1);
  int mixing = 0;
  for (const Vertex& vertex : table.vertices) {
    const bool changes_flavour = std::ranges::any_of(
        vertex.order(0), [](const auto& entry) { return mentions(entry.second, "CKM"); });
    mixing += changes_flavour ? 1 : 0;
    CHECK((!changes_flavour || vertex.legs[0].particle != vertex.legs[1].particle));
  }
  CHECK(mixing == 4);
  // The tree vertex with each mass, matrix and field shifted in turn. The stock SM.mod has an index
  // slip in the shift of the up-type mass here.
  CHECK(test::mismatches(table, R"(
vertex uq~[i,a] dq[j,a] Wp[mu] = I*EL/(sqrt(2)*SW)*CKM[i,j]*gamma[mu]*PL
counterterm dq~[j,a] uq[i,a] chim = -EL/(sqrt(2)*SW*MW)*(
  - conj(CKM[i,j])*(dMf1[4,j]*PL - dMf1[3,i]*PR)
  - (conj(dCKM1[i,j]) + conj(CKM[i,j])*(dZe1 - dSW1/SW - dMWsq1/(2*MW^2) + dZGp1/2))
    *(MQD[j]*PL - MQU[i]*PR)
  - sum[n: 3](conj(CKM[i,n])*MQD[n]*conj(dZfR1[4,n,j]) + conj(CKM[n,j])*MQD[j]*dZfL1[3,n,i])/2*PL
  + sum[n: 3](conj(CKM[i,n])*MQU[i]*conj(dZfL1[4,n,j]) + conj(CKM[n,j])*MQU[n]*dZfR1[3,n,i])/2*PR)
)") == test::no_mismatches);
}

TEST_CASE("the second order has the two-loop entries of the stock SM.mod") {
  const VertexTable table = test::rules_of("include \"sm.lag\"", 2);
  // The photon is minus that of FeynArts.
  CHECK(test::mismatches(table, R"(
counterterm 2 Wp[mu] Wm[nu] = I*(dZW2*(g[mu,nu]*dot(p1,p2) - p1[nu]*p2[mu])
  + (MW^2*dZW2 + dMWsq2 + dMWsq1*dZW1)*g[mu,nu])
counterterm 2 A[mu] Z[nu] = -I/2*(
  (dZAZ2 + dZZA2 + dZZA1*dZZZ1/2 + dZAZ1*dZAA1/2)*(g[mu,nu]*dot(p1,p2) - p1[nu]*p2[mu])
  + (MZ^2*dZZA2 + MZ^2*dZZZ1*dZZA1/2 + dMZsq1*dZZA1)*g[mu,nu])
counterterm 2 nu~[i] l[i] Wp[mu] = I*EL/(sqrt(2)*SW)*gamma[mu]*PL*(
  dZe2 - dSW2/SW + (dZW2 + conj(dZfL2[1,i,i]) + dZfL2[2,i,i])/2 + dSW1^2/SW^2 - dSW1*dZe1/SW
  - (dZW1^2 + conj(dZfL1[1,i,i])^2 + dZfL1[2,i,i]^2)/8
  + (dZe1 - dSW1/SW)*(dZW1 + conj(dZfL1[1,i,i]) + dZfL1[2,i,i])/2
  + (dZW1*(conj(dZfL1[1,i,i]) + dZfL1[2,i,i]) + conj(dZfL1[1,i,i])*dZfL1[2,i,i])/4)
)") == test::no_mismatches);
}

TEST_CASE("a ghost counterterm follows the gauge") {
  // G^Z has -Gepsilon EL xiZ/(2 SW CW) h chi3, in which nothing is shifted. The bare Goldstone
  // boson varies by -EL/(2 SW CW) cZ h, and the ghost term is -cbar delta(G).
  CHECK(test::mismatches(test::rules_of("include \"sm-nlg.lag\"", 1), R"(
counterterm cZ~ cZ h h = -2*I*Gepsilon*xiZ*(EL/(2*SW*CW))^2
  *(dZe1 - dSW1/SW - dCW1/CW + dUZZ1 + dZH1/2 - dZG01/2)
)") == test::no_mismatches);
}

TEST_CASE("the QCD vertices are those of the stock SMQCD.mod") {
  const VertexTable table = test::rules_of("include \"sm-nlg-qcd.lag\"", 1);
  // The gluon is minus that of FeynArts.
  const std::string three = "*f[a,b,c]*(g[mu,nu]*(p2[rho] - p1[rho]) + g[nu,rho]*(p3[mu] - p2[mu])"
                            " + g[rho,mu]*(p1[nu] - p3[nu]))\n";
  CHECK(
      test::mismatches(table, "vertex G[mu,a] G[nu,b] G[rho,c] = -GS" + three +
                                  "counterterm G[mu,a] G[nu,b] G[rho,c] = -GS*(dZgs1 + 3/2*dZGG1)" +
                                  three + R"(
vertex cG~[a] cG[b] G[mu,c] = -GS*f[a,b,c]*p1[mu]
vertex uq~[i,m] uq[i,n] G[mu,a] = I*GS*T[a,m,n]*gamma[mu]
vertex G[mu,a] G[nu,b] G[rho,c] G[si,d] = -I*GS^2*(
  sum[e: 8](f[a,c,e]*f[e,b,d] - f[a,d,e]*f[e,c,b])*g[mu,nu]*g[rho,si]
  + sum[e: 8](f[a,b,e]*f[e,c,d] + f[a,d,e]*f[e,c,b])*g[mu,rho]*g[nu,si]
  - sum[e: 8](f[a,b,e]*f[e,c,d] + f[a,c,e]*f[e,b,d])*g[mu,si]*g[nu,rho])
)") == test::no_mismatches);
}
