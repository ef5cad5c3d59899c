#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace nlgf {

std::string joined(const std::vector<std::string>& parts, std::string_view separator);

/// `text` with spaces for its control characters, so that it cannot end a comment or steer a
/// terminal.
std::string on_one_line(std::string_view text);

/// Breaks a formula into lines of about `width`, before the signs that the fewest brackets enclose.
std::vector<std::string> broken_at_signs(std::string_view formula, std::size_t width);

} // namespace nlgf
