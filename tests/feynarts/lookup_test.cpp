// Replays what FeynArts does for a vertex whose legs come in another order than the stored one:
// FindVertex, KinRule, M$FlippingRules and SignResolve in its Analytic.m.
#include "feynarts/files.h"

#include "algebra/point.h"
#include "formats/feynarts/basis.h"
#include "formats/feynarts/reader/feynarts_functions.h"
#include "formats/feynarts/reader/generic_model.h"
#include "formats/reading/tensor.h"

#include <numeric>

using namespace nlgf;

namespace {

using Positions = std::vector<std::size_t>;

Positions ordering(const std::vector<Field>& legs) {
  Positions positions(legs.size());
  std::iota(positions.begin(), positions.end(), 0);
  std::ranges::stable_sort(positions, {}, [&](std::size_t k) { return legs[k]; });
  return positions;
}

/// The literal lookup, on the text of a generic file.
class GenericLookup {
public:
  /// For each entry of a vector, the row that it takes and the sign; 0 if none is found.
  using Rows = std::vector<std::pair<std::size_t, int>>;

  explicit GenericLookup(const std::shared_ptr<const Source>& generic) {
    wolfram::define_feynarts_functions(interpreter_, options_); // LeviCivita sorts itself.
    interpreter_.execute(generic);
  }

  /// Stored leg j is the given leg `given[j]`.
  const Rows& rows(std::size_t vector, const Positions& given, bool flipped) {
    Rows& rows = known_[{vector, given, flipped}];
    const wolfram::Value product =
        interpreter_.value_of("M$GenericCouplings")->args[vector]->args[1];
    const bool may_negate = product->args[0]->head->args[0]->to_int() == -1;
    const auto entries = product->args[1]->args;
    while (rows.size() < entries.size()) {
      wolfram::Value kin = apply("ReplaceAll", entries[rows.size()], renaming(given));
      kin = flipped ? apply("ReplaceAll", kin, interpreter_.value_of("M$FlippingRules")) : kin;
      const wolfram::Value negative =
          interpreter_.evaluate(heap().call("Expand", {apply("Times", heap().number(-1), kin)}));
      rows.emplace_back(0, 0);
      for (std::size_t k = 0; k < entries.size(); ++k) {
        if (heap().same(entries[k], kin) || (may_negate && heap().same(entries[k], negative))) {
          rows.back() = {k, heap().same(entries[k], kin) ? 1 : -1};
        }
      }
    }
    return rows;
  }

private:
  wolfram::Heap& heap() { return interpreter_.heap; }
  wolfram::Value apply(const char* head, wolfram::Value a, wolfram::Value b) {
    return interpreter_.evaluate(heap().call(head, {a, b}));
  }
  wolfram::Value renaming(const Positions& given) {
    wolfram::Values rules;
    for (std::size_t j = 0; j < given.size(); ++j) {
      for (const std::string stem : {"mom", "li"}) {
        rules.push_back(heap().call("Rule", {heap().symbol(stem + std::to_string(given[j] + 1)),
                                             heap().symbol(stem + std::to_string(j + 1))}));
      }
    }
    return heap().call("List", rules);
  }

  ModelFileOptions options_;
  wolfram::Interpreter interpreter_;
  std::map<std::tuple<std::size_t, Positions, bool>, Rows> known_;
};

class Replay {
public:
  Replay(const VertexTable& table, const std::string& generic)
      : table_(table), lookup_(make_source("X.gen", generic)),
        generic_(make_source("X.gen", generic), options_), point_(table.parameters) {}

  /// How many leg orders give no vertex or a wrong one.
  int failures(FeynArtsDialect dialect) {
    int count = 0;
    for (const auto& stored : feynarts::project(table_, dialect).couplings) {
      const Vertex standard = with_standard_leg_order({stored.legs}, table_.spectrum);
      const Vertex& vertex = *std::ranges::find(table_.vertices, standard.legs, &Vertex::legs);
      const auto kinds = kinds_of(stored.legs, table_.spectrum);
      Positions order(kinds.size());
      std::iota(order.begin(), order.end(), 0);
      do {
        // ResolveGeneric has sorted the legs by kind already.
        const auto kind_at = [&](std::size_t k) { return table_.spectrum[vertex.legs[k]].kind; };
        if (std::ranges::equal(order, kinds, {}, kind_at)) {
          ++replayed;
          count += agrees(stored, permuted(vertex, order, table_.spectrum)) ? 0 : 1;
        }
      } while (std::next_permutation(order.begin(), order.end()));
    }
    return count;
  }

  std::size_t replayed = 0;

private:
  bool agrees(const feynarts::CouplingRows& stored, const Vertex& wanted) {
    const std::size_t legs = wanted.legs.size();
    const Positions from = ordering(stored.legs);
    const Positions to = ordering(wanted.legs);
    Positions given(legs);
    for (std::size_t k = 0; k < legs; ++k) {
      given[from[k]] = to[k];
    }
    const bool flipped = table_.spectrum[stored.legs[0]].kind == ParticleKind::fermion &&
                         stored.legs[0] != wanted.legs[0];
    const auto moved = [&](Index index) {
      return index.role == Index::Role::leg
                 ? Index::leg(given[index.position()], index.slot(), index.range)
                 : index;
    };
    const auto& entries = generic_.kinematic_vector(kinds_of(stored.legs, table_.spectrum));
    const GenericLookup::Rows& rows = lookup_.rows(stored.vector, given, flipped);
    Vertex excess = wanted;
    for (std::size_t k = 0; k < entries.size(); ++k) {
      const auto [row, sign] = rows[k];
      if (sign == 0) {
        return false;
      }
      for (std::size_t order = 0; order < stored.rows[row].size(); ++order) {
        for (const auto& [structure, weight] : entries[k]) {
          excess.add(order, structure, -sign * weight * relabel(stored.rows[row][order], moved));
        }
      }
    }
    return std::ranges::all_of(excess.orders, [&](const Coupling& coupling) {
      const Coupling rest = feynarts::with_sorted_epsilons(without_momentum(coupling, 0, legs));
      return std::ranges::all_of(
          rest, [&](const auto& term) { return point_.fingerprint(term.second).is_zero(); });
    });
  }

  const VertexTable& table_;
  ModelFileOptions options_;
  GenericLookup lookup_;
  wolfram::GenericModel generic_;
  ExactPoint point_;
};

const std::string dipoles =
    "index N = 1..2\nparameter a, y[N,N]\nscalar h\nvector A\nvector Wm/Wp\nfermion f[N]\nfermion "
    "n { majorana }\n"
    "vertex f~[i] f[j] A[mu] = y[i,j]*(gamma[mu]*slash(p3) - slash(p3)*gamma[mu])*PL\n"
    "vertex f~[i] n h Wm[mu] = y[i,1]*p3[mu]*slash(p1)*PR + "
    "y[i,2]*slash(p1)*gamma[mu]*slash(p4)*PL\n"
    "vertex n n A[mu] = a*gamma[mu]*gamma5\n"
    "vertex Wp[mu] Wm[nu] A[rho] = a*(p1[nu]*p2[rho]*p3[mu] - p1[rho]*p2[mu]*p3[nu])\n";

} // namespace

TEST_CASE("FeynArts finds every vertex of every bundled model in every order of its legs") {
  for (const std::string& model : test::bundled_models()) {
    CAPTURE(model);
    const VertexTable& table = test::bundled_table(model);
    Replay replay(table, write_feynarts(table).generic);
    CHECK(replay.failures(FeynArtsDialect::current) == 0);
    CHECK(replay.replayed > table.vertices.size());
  }
}

TEST_CASE("the lookup works for the vectors of the thesis, and for longer chains") {
  const VertexTable& thesis = test::bundled_table("thesis-appendix-b-corrected.vtx");
  constexpr auto old = FeynArtsDialect::version_3_2;
  CHECK(Replay(thesis, write_feynarts(thesis, {old}).generic).failures(old) == 0);
  const VertexTable table = test::typed(dipoles);
  CHECK(Replay(table, write_feynarts(table).generic).failures(FeynArtsDialect::current) == 0);
}

TEST_CASE("the replay notices a generic file that does not close") {
  const auto [model, part, replacement] = GENERATE(table<std::string, std::string, std::string>({
      {"", "G[-1][s1 V[j1], s2 V[j2], s3 V[j3]]", "G[1][s1 V[j1], s2 V[j2], s3 V[j3]]"},
      {"", "FourVector /: -FourVector", "FourVector /: unused FourVector"},
      {"", "ChiralityProjector[-hand]", "ChiralityProjector[hand]"},
      {dipoles, "NonCommutative[ga2, ga1,", "NonCommutative[ga1, ga2,"},
  }));
  CAPTURE(part);
  const VertexTable table =
      model.empty() ? test::bundled_table("thesis-appendix-b-corrected.vtx") : test::typed(model);
  const std::string generic = test::replaced(write_feynarts(table).generic, part, replacement);
  CHECK(Replay(table, generic).failures(FeynArtsDialect::current) > 0);
}
