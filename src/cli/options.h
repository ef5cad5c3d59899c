#pragma once

#include <memory>
#include <string>
#include <vector>

namespace nlgf::cli {

/// The words of a command line after the program and the subcommand.
using Arguments = std::vector<std::string>;

/// Exit codes, as diff(1) has them.
enum class Exit : int { fine = 0, different = 1, bad_input = 2 };

/// Declares and parses the options of one command. It keeps CLI11 out of every other file.
class OptionParser {
public:
  /// `command` is "nlgf-rules diff" or the like; `footer` holds the examples.
  OptionParser(const std::string& command, const std::string& description,
               const std::string& footer);
  OptionParser(const OptionParser&) = delete;
  OptionParser& operator=(const OptionParser&) = delete;
  ~OptionParser();

  void positional(const std::string& name, std::string& target, const std::string& help);
  /// `names` is "-o,--output"; `value` is what --help calls the argument.
  void option(const std::string& names, std::string& target, const std::string& value,
              const std::string& help);
  void option(const std::string& names, int& target, int lowest, int highest,
              const std::string& help);
  void choice(const std::string& names, std::string& target,
              const std::vector<std::string>& choices, const std::string& help);
  /// An option that may be given many times.
  void repeated(const std::string& names, std::vector<std::string>& target,
                const std::string& value, const std::string& help);
  void flag(const std::string& names, bool& target, const std::string& help);

  /// False if it printed the help, so that there is nothing more to do. Bad usage throws.
  bool parse(const Arguments& arguments);

private:
  struct State;
  std::unique_ptr<State> state_;
};

} // namespace nlgf::cli
