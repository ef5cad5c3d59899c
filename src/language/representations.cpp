#include "language/representations.h"

#include "algebra/colour.h"
#include "language/attributes.h"

#include <cmath>

namespace nlgf {
namespace {

/// `entry` takes a, i and j from 1.
Generators generators_from(std::size_t count, std::size_t size,
                           const std::function<Expr(int, int, int)>& entry) {
  Generators result(count, std::vector(size, std::vector<Expr>(size)));
  for (std::size_t k = 0; k < count * size * size; ++k) {
    const std::size_t a = k / size / size;
    const std::size_t i = k / size % size;
    const std::size_t j = k % size;
    result[a][i][j] =
        entry(static_cast<int>(a) + 1, static_cast<int>(i) + 1, static_cast<int>(j) + 1);
  }
  return result;
}

Generators adjoint_generators(const Group& group) {
  const std::size_t count = group.written_generators();
  return generators_from(count, count, [&](int a, int b, int c) {
    return a == b || b == c || a == c
               ? Expr()
               : -imaginary_unit() * structure_constant_entry(group.n, a, b, c);
  });
}

Generators fundamental_generators(int n, const Expr& factor) {
  const auto size = static_cast<std::size_t>(n);
  return generators_from(size * size - 1, size,
                         [&](int a, int i, int j) { return factor * generator_entry(n, a, i, j); });
}

/// -(T^a)^T, which acts on the complex conjugate.
Generators conjugate_generators(const Generators& own) {
  const auto at = [](int k) { return static_cast<std::size_t>(k - 1); };
  return generators_from(own.size(), own.front().size(),
                         [&](int a, int i, int j) { return -own[at(a)][at(j)][at(i)]; });
}

} // namespace

Generators spin_generators(int size) {
  return generators_from(3, static_cast<std::size_t>(size), [&](int a, int i, int j) {
    if (a == 3 || std::abs(i - j) != 1) {
      return a == 3 && i == j ? Expr(Rational(size + 1 - 2 * i, 2)) : Expr();
    }
    const Expr entry = sqrt(Expr(std::min(i, j) * (size - std::min(i, j)))) / 2;
    return a == 1 ? entry : entry * imaginary_unit() * (i - j);
  });
}

Irrep irrep_in(const Node& node, const Group& group) {
  using enum Slot::Variance;
  if (node.is_plain_name() && node.text == "adjoint") {
    return {adjoint_generators(group),
            {.size = group.written_generators(), .group = group.name, .variance = real}};
  }
  constexpr int largest_multiplet = 24;
  const int written = integer_in(node, -largest_multiplet, largest_multiplet);
  const int size = std::abs(written);
  if (size == 0 || (group.n != 2 && size != 1 && size != group.n)) {
    const std::string n = std::to_string(group.n);
    throw Error(
        "SU(" + n + ") has the representations " +
            (group.n == 2 ? "1, 2, 3, ..., their conjugates -2, -3, ..." : "1, " + n + ", -" + n) +
            " and adjoint here",
        node.place);
  }
  const Generators own = group.n == 2 ? spin_generators(size)
                         : size == 1  ? Generators(group.written_generators(), {{Expr()}})
                                      : fundamental_generators(group.n, 1);
  return {
      written > 0 ? own : conjugate_generators(own),
      {.size = own.front().size(), .group = group.name, .variance = written > 0 ? column : row}};
}

std::vector<ConstantMatrix> traceless_basis(const Slot& adjoint) {
  const Expr root = sqrt(Expr(2));
  if (adjoint.variance == Slot::Variance::real) {
    return fundamental_generators(static_cast<int>(std::lround(std::sqrt(adjoint.size + 1))), root);
  }
  // [T^-, B_m] = sqrt(2) B_(m-1), as for the states of spin 1.
  return {{{0, -1}, {0, 0}}, {{root / 2, 0}, {0, -root / 2}}, {{0, 0}, {1, 0}}};
}

} // namespace nlgf
