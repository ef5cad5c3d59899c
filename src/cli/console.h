#pragma once

#include <string>
#include <string_view>

namespace nlgf::cli {

enum class Stream : int { out = 1, err = 2 };

/// Whether the stream is a terminal that wants colour.
bool use_colour(Stream stream);

/// Writes a result to standard output at once. A full disk throws.
void print(std::string_view text);

/// Writes `text` as it is to standard error.
void print_message(std::string_view text);

/// Writes the line "note: text" to standard error.
void print_note(const std::string& text);

/// Writes all of `bytes` to a file descriptor. False, with errno set, if it cannot.
bool write_all(int descriptor, std::string_view bytes);

} // namespace nlgf::cli
