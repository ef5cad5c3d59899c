#include "nlgf/formats/ufo/parameter_book.h"

#include "nlgf/base/strings.h"
#include "nlgf/formats/display/tex_names.h"
#include "nlgf/formats/error_at_name.h"
#include "nlgf/formats/ufo/python.h"

#include <algorithm>
#include <numbers>

namespace nlgf::ufo {
namespace {

constexpr std::string_view madgraph_parameters =
    "aewm1 mu_r g gf zero cmath complex complexi complexconjugate re im pi sqrt sin cos tan asin "
    "acos atan exp log abs bool float int min max locals parameter all_parameters";

std::string joined_codes(const std::vector<int>& code, std::string_view separator) {
  std::vector<std::string> numbers;
  numbers.reserve(code.size());
  for (const int number : code) {
    numbers.push_back(std::to_string(number));
  }
  return joined(numbers, separator);
}

std::vector<int> index_values(const Atom& atom) {
  std::vector<int> values;
  for (const Index index : atom.indices) {
    if (!index.is_value()) {
      throw ErrorAtName(atom.name,
                        "UFO has no place for the colour index of the parameter " + atom.name);
    }
    values.push_back(index.id);
  }
  return values;
}

std::string python_tex(const Atom& atom, const Parameter* parameter) {
  const std::string name = tex_name(parameter != nullptr ? *parameter : Parameter{atom.name});
  return atom.indices.empty() ? name
                              : "{" + name + "}_{" + joined_codes(index_values(atom), " ") + "}";
}

} // namespace

class ParameterBook::Python : public Notation {
public:
  explicit Python(ParameterBook& book) : book_(&book) {}

  [[nodiscard]] std::string atom(const Atom& atom) const override {
    if (atom.kind == AtomKind::imaginary_unit) {
      return "complex(0,1)";
    }
    if (atom.kind == AtomKind::parameter) {
      Atom plain = atom;
      plain.conjugated = false;
      const std::string name = atom.name == "Pi" ? "cmath.pi" : book_->name_of(plain);
      return atom.conjugated ? "complexconjugate" + bracket(name) : name;
    }
    if (atom.kind == AtomKind::root || (atom.kind == AtomKind::function && atom.name != "uv")) {
      return (atom.name == "sum" ? "" : "cmath.") + Notation::atom(atom);
    }
    throw Error("UFO has no place for " + Notation().atom(atom));
  }

  [[nodiscard]] std::string power(const std::string& base, int exponent) const override {
    return base + "**" + std::to_string(exponent);
  }

  /// Python 2 would divide whole numbers.
  [[nodiscard]] std::string integer(const Rational& number) const override {
    return number.to_string() + ".";
  }

private:
  ParameterBook* book_;
};

ParameterBook::ParameterBook(const ParameterTable& table, const ParameterTable& numbered,
                             std::vector<std::string>& notes)
    : table_(table), numbered_(numbered), notes_(notes), point_(table), pool_(madgraph_parameters) {
  for (const Diagonalisation& problem : table.diagonalisations) {
    std::vector<std::vector<Expr>> parts = problem.matrix;
    parts.push_back(problem.mixings);
    parts.push_back({problem.mass});
    for (const std::vector<Expr>& row : parts) {
      for (const Expr& entry : row) {
        diagonalised_.merge(table.dependencies(entry));
      }
    }
  }
}

Expr ParameterBook::written_out(const Expr& expr) const {
  if (expr.to_rational()) {
    return expr;
  }
  return substitute(expand_sums(expr), [&](const Atom& atom) -> std::optional<Expr> {
    const Parameter* parameter = atom.kind == AtomKind::parameter && !atom.indices.empty()
                                     ? table_.find(atom.name)
                                     : nullptr;
    if (parameter == nullptr || parameter->role != ParameterRole::derived) {
      return std::nullopt;
    }
    const std::optional<Expr> value = table_.definition_of(atom);
    return value && (value->to_rational() || value->to_atom()) ? std::optional(written_out(*value))
                                                               : std::nullopt;
  });
}

std::string ParameterBook::python(const Expr& expr) { return Python(*this).print(expr); }

void ParameterBook::place(const Expr& value, const CardEntry& entry) {
  if (const std::optional<AtomId> id = value.to_atom()) {
    placed_.try_emplace(*id, entry);
  }
}

std::string ParameterBook::parameter_for(const Expr& value, const std::string& wanted,
                                         const std::optional<CardEntry>& entry) {
  if (const auto id = value.to_atom(); id && atom(*id).kind == AtomKind::parameter &&
                                       atom(*id).name != "Pi" && !atom(*id).conjugated) {
    return name_of(atom(*id));
  }
  if (const auto number = value.to_rational(); number && entry) {
    std::string name = pool_.take(wanted);
    declare_external({name, number->to_double()}, *entry, name);
    return name;
  }
  std::string name = name_of_formula(python(value), wanted);
  if (std::ranges::count(derived_, name, &Derived::name) == 0) {
    derived_.push_back({name, value});
  }
  return name;
}

std::string ParameterBook::scaled(const Expr& factor, const std::string& name,
                                  const std::string& wanted) {
  return factor == Expr(1) ? name : name_of_formula(name + "*" + python(factor), wanted);
}

std::string ParameterBook::name_of_formula(const std::string& formula, const std::string& wanted) {
  std::string& name = names_of_formulas_[formula];
  if (name.empty()) {
    name = pool_.take(wanted);
    declare_internal(name, formula, false, name);
  }
  return name;
}

void ParameterBook::use_standard_input(const std::string& coupling, bool strong) {
  std::set<std::string> inputs = table_.dependencies(symbol(coupling));
  std::erase_if(inputs, [&](const std::string& name) {
    return table_.find(name) == nullptr || table_.find(name)->role != ParameterRole::input;
  });
  const Parameter* input = inputs.size() == 1 ? table_.find(*inputs.begin()) : nullptr;
  if (input == nullptr || !input->ranges.empty() || input->definitions.empty()) {
    return;
  }
  const AtomId id = *symbol(input->name).to_atom();
  const CardEntry entry{"SMINPUTS", {strong ? 3 : 1}};
  if (names_.contains(id) || (!input->block.empty() && default_entry(atom(id)) != entry)) {
    return;
  }
  const double value = point_.evaluate(Expr(id)).real();
  const double charge = point_.evaluate(symbol(coupling)).real();
  const double alpha = charge * charge / (4 * std::numbers::pi);
  const auto is_near = [&](double other) { return std::abs(value / other - 1) < 1e-12; };
  std::string formula;
  if (input->name == coupling && value > 0) {
    formula = strong ? "G" : "2.*cmath.sqrt(cmath.pi/aEWM1)";
  } else if (is_near(alpha)) {
    formula = strong ? "aS" : "1./aEWM1";
  } else if (is_near(1 / alpha)) {
    formula = strong ? "1./aS" : "aEWM1";
  } else {
    return;
  }
  const bool fixed = diagonalised_.contains(input->name);
  if (strong) {
    declare_strong_coupling(alpha, fixed);
  } else {
    declare_external({"aEWM1", 1 / alpha, fixed}, entry, "\\alpha^{-1}");
  }
  names_[id] = formula == input->name ? formula : pool_.take(input->name);
  if (formula != input->name) {
    declare_internal(names_[id], formula, false, tex_name(*input));
  }
}

void ParameterBook::declare_strong_coupling(double alpha, bool fixed) {
  declare_external({"aS", alpha, fixed}, {"SMINPUTS", {3}}, "\\alpha_s");
  declare_internal("G", "2.*cmath.sqrt(aS)*cmath.sqrt(cmath.pi)", false, "G");
}

std::string ParameterBook::name_of(const Atom& atom) {
  const AtomId id = intern(atom);
  if (const auto known = names_.find(id); known != names_.end()) {
    return known->second;
  }
  const std::string wanted = atom.name + joined_codes(index_values(atom), "x");
  std::string name = pool_.take(wanted);
  if (name != wanted) {
    notes_.push_back("the parameter " + wanted + " is called " + name + " in the UFO model");
  }
  names_[id] = name;
  const Parameter* parameter = table_.find(atom.name);
  const bool derived = parameter != nullptr && parameter->role == ParameterRole::derived;
  if (const std::optional<Expr> value = derived ? table_.definition_of(atom) : std::nullopt) {
    const Expr formula = written_out(*value);
    const bool complex = is_complex(formula) && parameter->complex;
    declare_internal(name, python(formula), complex, python_tex(atom, parameter));
    derived_.push_back({name, formula, complex});
    return name;
  }
  const bool has_block = parameter != nullptr && !parameter->block.empty();
  return declare_input(atom, std::move(name),
                       placed_.contains(id) && !has_block ? placed_.at(id) : default_entry(atom));
}

std::string ParameterBook::declare_input(const Atom& atom, std::string name, CardEntry entry) {
  const Complex value = number_of(atom);
  const bool fixed = diagonalised_.contains(atom.name);
  const std::string tex = python_tex(atom, table_.find(atom.name));
  if (!is_complex(Expr(intern(atom)))) {
    declare_external({name, value.real(), fixed}, entry, tex, atom.name);
    return name;
  }
  const std::string real = pool_.take("Re" + name);
  const std::string imaginary = pool_.take("Im" + name);
  declare_external({real, value.real(), fixed}, entry, "\\Re " + tex, atom.name);
  entry.block.insert(0, "IM");
  declare_external({imaginary, value.imag(), fixed}, entry, "\\Im " + tex, atom.name);
  declare_internal(name, real + " + complex(0,1)*" + imaginary, true, tex);
  return name;
}

Complex ParameterBook::number_of(const Atom& atom) {
  const Parameter* parameter = table_.find(atom.name);
  if (parameter == nullptr ||
      (parameter->role != ParameterRole::derived && parameter->definitions.empty())) {
    without_number_.insert(atom.name);
    return 0;
  }
  const Complex value = point_.evaluate(Expr(intern(atom)));
  if (!std::isfinite(std::abs(value))) {
    throw ErrorAtName(atom.name, "the default inputs give " + atom.name + " no finite value");
  }
  return value;
}

/// MadGraph would keep only the real part, or go on with NaN.
void ParameterBook::note_if_improper(const Derived& derived) {
  const auto note = [&](const char* lack) {
    notes_.push_back("the default inputs give " + derived.name + " no " + lack +
                     " value; change them before using the UFO model");
  };
  try {
    const Complex value = point_.evaluate(derived.value);
    if (!std::isfinite(std::abs(value))) {
      note("finite");
    } else if (!derived.complex && std::abs(value.imag()) > 1e-9 * std::abs(value) + 1e-12) {
      note("real");
    }
  } catch (const Error&) {
    note("finite");
  }
}

bool ParameterBook::is_complex(const Expr& expr) const {
  bool complex = false;
  for_each_atom(expr, [&](const Atom& atom) {
    const Parameter* parameter = table_.find(atom.name);
    complex = complex || atom.kind == AtomKind::imaginary_unit || atom.kind == AtomKind::function ||
              (parameter != nullptr && parameter->complex);
  });
  return complex;
}

/// Blocks know no case, so y and Y get YTABLE and YTABLE2.
std::string ParameterBook::block_of_table(const Parameter& parameter) {
  const std::string stem = upper_case(NamePool("").take(parameter.name)) +
                           (parameter.matrix == MatrixKind::general ? "TABLE" : "MIX");
  std::string block = stem;
  for (int copy = 2;
       owners_of_blocks_.try_emplace(block, parameter.name).first->second != parameter.name;
       ++copy) {
    block = stem + std::to_string(copy);
  }
  return block;
}

CardEntry ParameterBook::default_entry(const Atom& atom) {
  const Parameter* parameter = numbered_.find(atom.name);
  if (parameter == nullptr) {
    return {"UNDECLARED", {static_cast<int>(names_.size())}};
  }
  CardEntry entry{upper_case(NamePool("").take(parameter->block)), parameter->block_entry};
  std::ranges::copy(index_values(atom), std::back_inserter(entry.code));
  if (parameter->block.empty()) {
    entry.block = !atom.indices.empty() ? block_of_table(*parameter)
                  : parameter->gauge    ? "GAUGEFIX"
                                        : "INPUTS";
  }
  if (entry.code.empty()) {
    // Counted in the order of declaration, so that an extension keeps the numbers of its base.
    const auto shares_block = [&](const Parameter& other) {
      return other.role == ParameterRole::input && other.ranges.empty() &&
             other.block == parameter->block && other.gauge == parameter->gauge;
    };
    entry.code = {1 +
                  static_cast<int>(std::count_if(numbered_.all().data(), parameter, shares_block))};
  }
  return entry;
}

void ParameterBook::declare_external(const Input& input, const CardEntry& entry,
                                     const std::string& tex, const std::string& owner) {
  if (const auto [other, added] = inputs_.emplace(entry, input); !added) {
    throw ErrorAtName(owner.empty() ? other->second.name : owner,
                      other->second.name + " and " + input.name + " both stand at " + entry.block +
                          " " + joined_codes(entry.code, " ") + " in the parameter card",
                      "give one of them another block or entry");
  }
  externals_ += python_object(input.name, "Parameter",
                              {{"name", python_string(input.name)},
                               {"nature", "'external'"},
                               {"type", "'real'"},
                               {"value", python_number(input.value)},
                               {"texname", python_string(tex)},
                               {"lhablock", python_string(entry.block)},
                               {"lhacode", "[" + joined_codes(entry.code, ", ") + "]"}});
}

void ParameterBook::declare_internal(const std::string& name, const std::string& value,
                                     bool complex, const std::string& tex) {
  internals_ += python_object(name, "Parameter",
                              {{"name", python_string(name)},
                               {"nature", "'internal'"},
                               {"type", complex ? "'complex'" : "'real'"},
                               {"value", python_string(value)},
                               {"texname", python_string(tex)}});
}

void ParameterBook::finish() {
  // MadGraph expects it in every model.
  if (!inputs_.contains({"SMINPUTS", {3}})) {
    declare_strong_coupling(0.118, false);
  }
  if (!without_number_.empty()) {
    throw ErrorAtName(*without_number_.begin(),
                      "a UFO model needs a number for each input, and there is none for " +
                          joined({without_number_.begin(), without_number_.end()}, ", "),
                      "give each a default in the model, or fix it with --set");
  }
  for (const Derived& derived : derived_) {
    note_if_improper(derived);
  }
  if (std::ranges::any_of(inputs_, [](const auto& input) { return input.second.fixed; })) {
    notes_.emplace_back("masses and mixings were diagonalised at the default inputs; to change an "
                        "entry marked 'fixed' in param_card.dat, generate the model again");
  }
}

std::string ParameterBook::parameters_file() const {
  return "from .object_library import all_parameters, Parameter\n\n" +
         python_object("ZERO", "Parameter",
                       {{"name", "'ZERO'"},
                        {"nature", "'internal'"},
                        {"type", "'real'"},
                        {"value", "'0.0'"},
                        {"texname", "'0'"}}) +
         externals_ + internals_;
}

std::string ParameterBook::card() const {
  std::string blocks;
  std::string widths;
  std::string block;
  for (const auto& [entry, input] : inputs_) {
    const std::string line = joined_codes(entry.code, " ") + " " + python_number(input.value) +
                             " # " + input.name + (input.fixed ? " (fixed)\n" : "\n");
    if (entry.block == "DECAY") {
      widths += "DECAY " + line;
      continue;
    }
    blocks += (entry.block == block ? "" : "\nBlock " + entry.block + "\n") + "  " + line;
    block = entry.block;
  }
  return blocks + "\n" + widths;
}

} // namespace nlgf::ufo
