#include "formats/ufo/madgraph_names.h"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <string_view>

namespace nlgf::ufo {
namespace {

struct ConventionalName {
  int code = 0;
  std::string_view particle;
  /// Empty where MadGraph names none.
  std::string_view antiparticle;
};

/// The convention of MadGraph5_aMC@NLO 3.5.
constexpr auto conventional_names = std::to_array<ConventionalName>({{1, "d", "d~"},
                                                                     {2, "u", "u~"},
                                                                     {3, "s", "s~"},
                                                                     {4, "c", "c~"},
                                                                     {5, "b", "b~"},
                                                                     {6, "t", "t~"},
                                                                     {11, "e-", "e+"},
                                                                     {12, "ve", "ve~"},
                                                                     {13, "mu-", "mu+"},
                                                                     {14, "vm", "vm~"},
                                                                     {15, "ta-", "ta+"},
                                                                     {16, "vt", "vt~"},
                                                                     {21, "g"},
                                                                     {22, "a"},
                                                                     {23, "z"},
                                                                     {24, "w+", "w-"},
                                                                     {35, "h2"},
                                                                     {36, "h3"},
                                                                     {37, "h+", "h-"},
                                                                     {1000001, "dl", "dl~"},
                                                                     {2000001, "dr", "dr~"},
                                                                     {1000002, "ul", "ul~"},
                                                                     {2000002, "ur", "ur~"},
                                                                     {1000003, "sl", "sl~"},
                                                                     {2000003, "sr", "sr~"},
                                                                     {1000004, "cl", "cl~"},
                                                                     {2000004, "cr", "cr~"},
                                                                     {1000005, "b1", "b1~"},
                                                                     {2000005, "b2", "b2~"},
                                                                     {1000006, "t1", "t1~"},
                                                                     {2000006, "t2", "t2~"},
                                                                     {1000011, "el-", "el+"},
                                                                     {2000011, "er-", "er+"},
                                                                     {1000012, "sve", "sve~"},
                                                                     {1000013, "mul-", "mul+"},
                                                                     {2000013, "mur-", "mur+"},
                                                                     {1000014, "svm", "svm~"},
                                                                     {1000015, "ta1-", "ta1+"},
                                                                     {2000015, "ta2-", "ta2+"},
                                                                     {1000016, "svt", "svt~"},
                                                                     {1000021, "go"},
                                                                     {1000022, "n1"},
                                                                     {1000023, "n2"},
                                                                     {1000025, "n3"},
                                                                     {1000035, "n4"},
                                                                     {1000024, "x1+", "x1-"},
                                                                     {1000037, "x2+", "x2-"}});

} // namespace

std::string madgraph_name(int pdg) {
  const auto* const found =
      std::ranges::find(conventional_names, std::abs(pdg), &ConventionalName::code);
  if (found == conventional_names.end()) {
    return "";
  }
  return std::string(pdg > 0 ? found->particle : found->antiparticle);
}

} // namespace nlgf::ufo
