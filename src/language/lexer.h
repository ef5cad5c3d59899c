#pragma once

#include "algebra/rational.h"
#include "base/error.h"

namespace nlgf {

/// A word or sign of the model language.
struct Lexeme {
  enum class Kind : std::uint8_t { end, name, number, string, sign };
  /// The signs of two characters. `**` is '^'.
  static constexpr char plus_equals = 'p';
  static constexpr char two_dots = 'd';
  static constexpr char arrow = 'a';

  Kind kind = Kind::end;
  char sign = 0;
  bool starts_line = false;
  std::size_t offset = 0;
  std::size_t length = 0;
  Rational number;

  [[nodiscard]] std::size_t end() const { return offset + length; }
};

/// Splits the bytes [begin, end) of a source, skipping spaces and comments.
class ModelLexer {
public:
  ModelLexer(std::shared_ptr<const Source> source, std::size_t begin, std::size_t end);

  Lexeme next();

  [[nodiscard]] std::string_view text(const Lexeme& lexeme) const {
    return text_.substr(lexeme.offset, lexeme.length);
  }
  /// What a string says. It is raw, but for "" that stands for one quotation mark.
  [[nodiscard]] std::string unquoted(const Lexeme& lexeme) const;
  [[nodiscard]] Place place(std::size_t begin, std::size_t end) const {
    return {source_, begin, end - begin};
  }
  [[nodiscard]] Place place(const Lexeme& lexeme) const {
    return place(lexeme.offset, lexeme.end());
  }
  [[nodiscard]] bool is_digit_at(std::size_t offset) const {
    return byte(offset) >= '0' && byte(offset) <= '9';
  }

private:
  [[nodiscard]] char byte(std::size_t offset) const {
    return offset < text_.size() ? text_[offset] : '\0';
  }
  void skip_space();
  std::string_view take_digits();
  void skip_name();
  void skip_string();
  Rational take_number();
  char take_sign();

  std::shared_ptr<const Source> source_;
  std::string_view text_;
  std::size_t offset_;
  bool at_line_start_ = true;
};

} // namespace nlgf
