#include "cli/options.h"

#include "base/error.h"
#include "base/strings.h"
#include "cli/console.h"

#include <CLI/CLI.hpp>

#include <algorithm>
#include <charconv>

namespace nlgf::cli {
namespace {

/// Breaks the help of an option into lines that fit beside its name.
std::string wrapped(std::string help) {
  constexpr std::size_t width = 66;
  for (std::size_t start = 0; help.size() - start > width;) {
    const std::size_t space = help.rfind(' ', start + width);
    if (space == std::string::npos || space <= start) {
      break;
    }
    help[space] = '\n';
    start = space + 1;
  }
  return help;
}

} // namespace

struct OptionParser::State {
  CLI::App app;
  std::vector<std::string> long_names;

  /// Values are converted here, not by CLI11, which would take "[a,b]" for a list.
  CLI::Option* add(const std::string& names, const std::string& value, const std::string& help,
                   std::function<void(const std::string&)> store) {
    const auto callback = [store = std::move(store)](const CLI::results_t& words) {
      std::ranges::for_each(words, store);
      return true;
    };
    return remember(app.add_option(names, CLI::callback_t(callback), wrapped(help)))
        ->type_name(value);
  }

  CLI::Option* remember(CLI::Option* option) {
    for (const std::string& name : option->get_lnames()) {
      long_names.push_back("--" + name);
    }
    return option;
  }

  [[nodiscard]] std::string see_help() const { return "see '" + app.get_name() + " --help'"; }

  void refuse_wrong_counts() const {
    for (const CLI::Option* option : app.get_options()) {
      if (option->get_required() && option->count() == 0) {
        throw Error("the argument " + option->get_name() + " is missing", {}, see_help());
      }
      if (option->count() > 1 &&
          option->get_multi_option_policy() == CLI::MultiOptionPolicy::Throw) {
        throw Error(option->get_name() + " is given more than once", {},
                    "one run takes one value for it");
      }
    }
  }

  /// An unknown option comes first: it is the likely cause of any other complaint.
  void refuse_extras() const {
    std::vector<std::string> extras = app.remaining();
    std::erase(extras, "--");
    for (const std::string& word : extras) {
      if (word.size() > 1 && word.front() == '-') {
        const std::string name = word.substr(0, word.find('='));
        const std::string guess = did_you_mean(name, long_names);
        throw Error("unknown option '" + name + "'", {}, guess.empty() ? see_help() : guess);
      }
    }
    if (!extras.empty()) {
      throw Error("unexpected argument '" + extras.front() + "'", {},
                  "put a value with spaces in quotes, or " + see_help());
    }
  }
};

OptionParser::OptionParser(const std::string& command, const std::string& description,
                           const std::string& footer)
    : state_(std::make_unique<State>()) {
  state_->app.name(command)->description(description)->footer(footer)->allow_extras();
  state_->remember(state_->app.set_help_flag("-h,--help", "Print this help"));
  state_->app.get_formatter()->label("Positionals", "Arguments");
  state_->app.get_formatter()->label("REQUIRED", "");
  state_->app.get_formatter()->column_width(32);
}

OptionParser::~OptionParser() = default;

void OptionParser::positional(const std::string& name, std::string& target,
                              const std::string& help) {
  state_->add(name, "", help, [&target](const std::string& word) { target = word; })->required();
}

void OptionParser::option(const std::string& names, std::string& target, const std::string& value,
                          const std::string& help) {
  state_->add(names, value, help, [&target, names](const std::string& word) {
    if (word.empty()) {
      throw Error("the value of " + names + " is empty");
    }
    target = word;
  });
}

void OptionParser::option(const std::string& names, int& target, int lowest, int highest,
                          const std::string& help) {
  state_->add(names, "N", help, [&target, names, lowest, highest](const std::string& word) {
    const char* end = word.data() + word.size();
    const auto [stop, fault] = std::from_chars(word.data(), end, target);
    if (fault != std::errc() || stop != end || target < lowest || target > highest) {
      throw Error(names + " takes a whole number from " + std::to_string(lowest) + " to " +
                  std::to_string(highest) + ", not '" + word + "'");
    }
  });
}

void OptionParser::choice(const std::string& names, std::string& target,
                          const std::vector<std::string>& choices, const std::string& help) {
  const std::string all = joined(choices, ", ");
  state_->add(names, "NAME", help + " (" + all + ")",
              [&target, names, choices, all](const std::string& word) {
                if (std::ranges::find(choices, word) == choices.end()) {
                  throw Error(names + " takes one of " + all + ", not '" + word + "'", {},
                              did_you_mean(word, choices));
                }
                target = word;
              });
}

void OptionParser::repeated(const std::string& names, std::vector<std::string>& target,
                            const std::string& value, const std::string& help) {
  state_->add(names, value, help, [&target](const std::string& word) { target.push_back(word); })
      ->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
}

void OptionParser::flag(const std::string& names, bool& target, const std::string& help) {
  state_->remember(state_->app.add_flag_callback(
      names, [&target] { target = true; }, wrapped(help)));
}

bool OptionParser::parse(const Arguments& arguments) {
  try {
    state_->app.parse(Arguments(arguments.rbegin(), arguments.rend()));
  } catch (const CLI::CallForHelp&) {
    print(state_->app.help());
    return false;
  } catch (const CLI::ParseError& error) {
    state_->refuse_extras();
    state_->refuse_wrong_counts();
    throw Error(error.what(), {}, state_->see_help());
  }
  state_->refuse_extras();
  return true;
}

} // namespace nlgf::cli
