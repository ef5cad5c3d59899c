#include "language/lexer.h"

#include "base/limits.h"
#include "base/source.h"

#include <algorithm>
#include <array>
#include <utility>

namespace nlgf {
namespace {

/// `before` and `after` are the text on either side of the character.
std::string advice_on_character(char32_t code, std::string_view before, std::string_view after) {
  if (code == '.' && (before.ends_with('h') || before.ends_with('H')) &&
      (after.starts_with('c') || after.starts_with(" c"))) {
    return "write + hc";
  }
  if (code == '.' && after.starts_with("lag")) {
    return "the name of a file stands in quotes: include \"sm.lag\"";
  }
  if ((code == '\'' || code == U'′' || code == U'’') && !before.empty() &&
      is_letter(character_at(before, before.size() - 1).code)) {
    return "a name has no prime: write Zp, and { tex \"Z'\" }";
  }
  constexpr auto advice = std::to_array<std::pair<std::u32string_view, const char*>>({
      {U"⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "write a power with ^, as in x^2"},
      {U"“”„‘’'`", "text stands in plain double quotes: \"...\""},
      {U"√", "write sqrt(x)"},
      {U"†", "write dag(x)"},
      {U"∂", "write del[mu](x)"},
      {U"½", "write 1/2"},
      {U";", "a statement ends where the next begins, without a semicolon"},
      {U"%!", "a comment starts with #"},
      {U"\\", "a statement goes on over several lines by itself; TeX belongs in quotes"},
      {U".", "multiply with *; a range is written 1..3"},
      {U"~", "~ follows the name of a particle at once, as in l~[i]"},
  });
  for (const auto& [characters, text] : advice) {
    if (characters.find(code) != std::u32string_view::npos) {
      return text;
    }
  }
  return code < 0x80 ? "" : "a name has unaccented Latin or Greek letters, digits and _";
}

} // namespace

ModelLexer::ModelLexer(std::shared_ptr<const Source> source, std::size_t begin, std::size_t end)
    : source_(std::move(source)), text_(std::string_view(source_->text).substr(0, end)),
      offset_(std::min(begin, text_.size())) {}

void ModelLexer::skip_space() {
  while (true) {
    while (byte(offset_) == ' ') {
      ++offset_;
    }
    if (byte(offset_) > '#' && byte(offset_) < '\x7f') {
      return;
    }
    const Character c = character_at(text_, offset_);
    if (c.code == '#') {
      offset_ = std::min(text_.find('\n', offset_), text_.size());
    } else if (c.code == ' ' || c.code == '\t' || c.code == '\n') {
      at_line_start_ = at_line_start_ || c.code == '\n';
      offset_ += c.bytes;
    } else {
      return;
    }
  }
}

Lexeme ModelLexer::next() {
  skip_space();
  Lexeme lexeme{.starts_line = std::exchange(at_line_start_, false), .offset = offset_};
  if (offset_ == text_.size()) {
    return lexeme;
  }
  if (is_digit_at(offset_) || (byte(offset_) == '.' && is_digit_at(offset_ + 1))) {
    lexeme.kind = Lexeme::Kind::number;
    lexeme.number = take_number();
  } else if (is_letter(character_at(text_, offset_).code)) {
    lexeme.kind = Lexeme::Kind::name;
    skip_name();
  } else if (byte(offset_) == '"') {
    lexeme.kind = Lexeme::Kind::string;
    skip_string();
  } else {
    lexeme.kind = Lexeme::Kind::sign;
    lexeme.sign = take_sign();
  }
  lexeme.length = offset_ - lexeme.offset;
  return lexeme;
}

void ModelLexer::skip_name() {
  while ((byte(offset_) >= 'a' && byte(offset_) <= 'z') ||
         (byte(offset_) >= 'A' && byte(offset_) <= 'Z')) {
    ++offset_;
  }
  for (Character c = character_at(text_, offset_);
       is_letter(c.code) || c.code == '_' || is_digit_at(offset_);
       c = character_at(text_, offset_)) {
    offset_ += c.bytes;
  }
  offset_ += byte(offset_) == '~' ? 1U : 0U;
}

void ModelLexer::skip_string() {
  const std::size_t begin = offset_;
  while (byte(offset_) == '"') {
    offset_ = text_.find_first_of("\"\n", offset_ + 1);
    if (byte(offset_) != '"') {
      throw Error("this text has no closing \" on its line", place(begin, begin + 1));
    }
    ++offset_;
  }
}

std::string ModelLexer::unquoted(const Lexeme& lexeme) const {
  std::string result;
  for (std::size_t k = lexeme.offset + 1; k + 1 < lexeme.end(); k += text_[k] == '"' ? 2U : 1U) {
    result += text_[k];
  }
  return result;
}

std::string_view ModelLexer::take_digits() {
  const std::size_t begin = offset_;
  while (is_digit_at(offset_)) {
    ++offset_;
  }
  return text_.substr(begin, offset_ - begin);
}

Rational ModelLexer::take_number() {
  const std::size_t begin = offset_;
  std::string digits(take_digits());
  int exponent = 0;
  if (byte(offset_) == '.' && byte(offset_ + 1) != '.') {
    ++offset_;
    const std::string_view decimals = take_digits();
    digits += decimals;
    exponent = -static_cast<int>(decimals.size());
  }
  if (digits.size() > limits::exponent) {
    throw Error("a number has at most " + std::to_string(limits::exponent) + " digits",
                place(begin, offset_));
  }
  const auto small = [](std::string_view text, std::int64_t cap) {
    std::int64_t value = 0;
    for (const char digit : text) {
      value = std::min(value * 10 + (digit - '0'), cap);
    }
    return value;
  };
  constexpr std::int64_t large = 100'000'000'000'000'000;
  const std::int64_t integer = small(digits, large);
  Rational value = integer < large ? Rational(integer) : *Rational::parse(digits);
  if (exponent != 0) {
    value *= Rational(10).pow(exponent);
  }

  const Character sign = character_at(text_, offset_ + 1);
  const std::size_t first_digit =
      offset_ + 1 + (sign.code == '-' || sign.code == '+' ? sign.bytes : 0);
  if (std::string_view("eEdD").find(byte(offset_)) != std::string_view::npos &&
      is_digit_at(first_digit)) {
    offset_ = first_digit;
    const auto power = static_cast<int>(small(take_digits(), limits::exponent + 1));
    if (power > limits::exponent) {
      throw Error("an exponent is at most " + std::to_string(limits::exponent),
                  place(begin, offset_));
    }
    value *= Rational(10).pow(sign.code == '-' ? -power : power);
  }
  return value;
}

char ModelLexer::take_sign() {
  const std::string_view two = text_.substr(offset_, 2);
  if (two == "*^") {
    throw Error("*^ is Mathematica's way to write an exponent", place(offset_, offset_ + 2),
                "write 1.5e-3");
  }
  if (two == "//" || two == "/*" || two == "(*") {
    throw Error("unexpected '" + std::string(two) + "'", place(offset_, offset_ + 2),
                "a comment starts with #");
  }
  if (two == "**" || two == "+=" || two == "..") {
    offset_ += 2;
    return two == "**" ? '^' : two == "+=" ? Lexeme::plus_equals : Lexeme::two_dots;
  }
  const Character c = character_at(text_, offset_);
  if (constexpr char32_t rightwards_arrow = 0x2192;
      c.code == rightwards_arrow || (c.code == '-' && byte(offset_ + c.bytes) == '>')) {
    offset_ += c.bytes + (c.code == '-' ? 1 : 0);
    return Lexeme::arrow;
  }
  if (c.code >= 0x80 || std::string_view("+-*/^()[]{}|,=:").find(static_cast<char>(c.code)) ==
                            std::string_view::npos) {
    throw Error(
        "unexpected character '" + std::string(text_.substr(offset_, c.bytes)) + "'",
        place(offset_, offset_ + c.bytes),
        advice_on_character(c.code, text_.substr(0, offset_), text_.substr(offset_ + c.bytes)));
  }
  offset_ += c.bytes;
  return static_cast<char>(c.code);
}

} // namespace nlgf
