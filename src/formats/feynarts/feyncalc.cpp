#include "formats/feynarts/feyncalc.h"

#include "formats/feynarts/reserved.h"

#include <algorithm>

namespace nlgf::feynarts {
namespace {

// The names are those of FeynCalc 10, in ASCII order.

/// FAPatch puts FA before these.
constexpr std::string_view prefixed_symbols = R"(
ChiralityProjector DiracMatrix DiracSlash DiracSpinor DiracTrace FeynAmp FeynAmpDenominator
FeynAmpList FourVector GS GaugeXi LeviCivita Loop MetricTensor NonCommutative PolarizationVector
PropagatorDenominator SI SUNF SUNT ScalarProduct
)";

/// It turns EL into FCGV["EL"].
constexpr std::string_view global_variables = " CW EL MB MC MD ME MH ML MM MS MT MU MW MZ SW ";

/// FeynCalc's other symbols of up to three letters.
constexpr std::string_view feyncalc_symbols = R"(
CA CDr CF CGA CGS CLC CSI CSP CV CVD CVE DOT FAD FC FCE FCF FCI FDS FDr FI FRH FV FVD FVE GA GA5 GAD
GAE GGV GHP GLI GP GSD GSE GV Gt KD KDD KDE KK LC LCD Li2 Li3 Li4 MTD MTE Nf PD PP Pt QGV QP SD SDF
SID SIE SIS SMP SP SPD SPE SPL TC TGA TID TR Tf
)";

bool is_part_of_symbol(char c) {
  return c == '$' || (c >= '0' && c <= '9') || (c >= 'A' && c <= 'Z') || (c >= 'a' && c <= 'z');
}

/// The length of the string, the comment or the symbol with which `text` starts; else 1.
std::size_t token_length(std::string_view text) {
  std::size_t end = 1;
  if (text[0] == '"') {
    while (end < text.size() && text[end] != '"') {
      end += text[end] == '\\' ? 2U : 1U;
    }
    ++end;
  } else if (text.starts_with("(*")) {
    end = 2;
    for (int depth = 1; end < text.size() && depth > 0; ++end) {
      if (const std::string_view pair = text.substr(end, 2); pair == "(*" || pair == "*)") {
        depth += pair == "(*" ? 1 : -1;
        ++end;
      }
    }
  } else if (is_part_of_symbol(text[0])) {
    while (end < text.size() && is_part_of_symbol(text[end])) {
      ++end;
    }
  }
  return std::min(end, text.size());
}

/// Takes the next token off `text`.
std::string_view next_token(std::string_view& text) {
  const std::string_view token = text.substr(0, token_length(text));
  text.remove_prefix(token.size());
  return token;
}

} // namespace

std::string patched(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const std::string_view token = next_token(text);
    if (has_word(global_variables, token)) {
      result.append("FCGV[\"").append(token).append("\"]");
    } else {
      result.append(has_word(prefixed_symbols, token) ? "FA" : "");
      result.append(token == "IndexSum" ? "Sum" : token);
    }
  }
  return result;
}

std::string unpatched(std::string_view text) {
  if (text.find(patched_mark) == std::string_view::npos) {
    return std::string(text);
  }
  std::string result;
  while (!text.empty()) {
    const std::string_view token = next_token(text);
    // All global variables have two letters.
    if (token == "FCGV" && text.starts_with("[\"") && text.size() >= 6 &&
        text.substr(4, 2) == "\"]" && has_word(global_variables, text.substr(2, 2))) {
      result += text.substr(2, 2);
      text.remove_prefix(6);
    } else {
      const bool prefixed = token.starts_with("FA") && has_word(prefixed_symbols, token.substr(2));
      result += token.substr(prefixed ? 2 : 0);
    }
  }
  return result;
}

bool belongs_to_feyncalc(std::string_view symbol) { return has_word(feyncalc_symbols, symbol); }

} // namespace nlgf::feynarts
