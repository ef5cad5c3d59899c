#include "support/catch.h"

#include "base/small_vector.h"
#include "fields/polynomial.h"

#include <map>
#include <random>

using namespace nlgf;

TEST_CASE("a small vector behaves as std::vector does, inside and on the heap") {
  std::mt19937 random(1);
  SmallVector<int, 2> ours;
  std::vector<int> theirs;
  for (int step = 0; step < 2000; ++step) {
    const int word = step;
    const auto at = static_cast<std::ptrdiff_t>(random() % (theirs.size() + 1));
    const auto action = random() % 16;
    if (action < 6) {
      ours.push_back(word);
      theirs.push_back(word);
    } else if (action < 8 && !theirs.empty()) {
      // The argument lives in the storage that may move.
      ours.push_back(ours.front());
      theirs.push_back(theirs.front());
    } else if (action < 10) {
      ours.insert(ours.begin() + at, &word, &word + 1);
      theirs.insert(theirs.begin() + at, word);
    } else if (action < 13) {
      ours.erase(ours.begin() + at, ours.end());
      theirs.erase(theirs.begin() + at, theirs.end());
    } else {
      SmallVector<int, 2> copy = ours;
      ours = std::move(copy);
    }
    REQUIRE(std::vector(ours.begin(), ours.end()) == theirs);
  }
}

TEST_CASE("a polynomial in fields adds up as a map does, as it grows and shrinks") {
  std::mt19937 random(1);
  FieldPolynomial ours;
  std::map<FieldMonomial, Expr> theirs;
  for (unsigned step = 0; step < 5000; ++step) {
    const FieldMonomial monomial{
        .factors = {{{static_cast<std::uint16_t>(random() % (3 + step % 90))}}}};
    const Expr value = random() % 2 == 0 ? 1 : -1;
    ours.add(monomial, value);
    if ((theirs[monomial] += value).is_zero()) {
      theirs.erase(monomial);
    }
    if (step % 300 == 0) {
      const auto is_high = [](const auto& term) {
        return term.first.factors.front().field.particle > 4;
      };
      ours.erase_if(is_high);
      std::erase_if(theirs, is_high);
    }
    REQUIRE(ours.size() == theirs.size());
    REQUIRE((std::map<FieldMonomial, Expr>(ours.begin(), ours.end()) == theirs));
  }
}
