#include "nlgf/formats/ufo/python.h"

#include "nlgf/syntax/source.h"

#include <algorithm>
#include <array>
#include <charconv>

namespace nlgf::ufo {
namespace {

/// MadGraph's Fortran cuts off longer numbers and names, the latter with their prefix "mdl_".
constexpr std::size_t longest_card_word = 20;
constexpr std::size_t longest_stem = longest_card_word - 7;

constexpr std::string_view python_keywords =
    "and as assert async await break class continue def del elif else except exec false finally "
    "for from global if import in is lambda none nonlocal not or pass print raise return true try "
    "while with yield";

constexpr const char* object_library =
    R"("""The classes of a UFO model, and the lists of their objects."""

import cmath

all_particles = []
all_parameters = []
all_couplings = []
all_lorentz = []
all_vertices = []
all_orders = []
all_propagators = []
all_functions = []


class UFOBaseClass(object):
    """Keeps its arguments as attributes, and enters itself in the list of its kind."""

    require_args = []
    kept_in = None

    def __init__(self, *values, **attributes):
        attributes.update(zip(self.require_args, values))
        missing = [name for name in self.require_args if name not in attributes]
        if missing:
            raise TypeError('%s needs %s' % (type(self).__name__, ', '.join(missing)))
        self.__dict__.update(attributes)
        globals()[self.kept_in].append(self)

    def get(self, name):
        return getattr(self, name)

    def set(self, name, value):
        setattr(self, name, value)

    def get_all(self):
        return self.__dict__

    def __str__(self):
        return self.name

    def __repr__(self):
        return self.name.replace('~', '__tilde__')


class Particle(UFOBaseClass):
    require_args = ['pdg_code', 'name', 'antiname', 'spin', 'color', 'mass', 'width',
                    'texname', 'antitexname', 'charge']
    require_args_all = require_args + ['line', 'propagating', 'goldstoneboson', 'propagator']
    kept_in = 'all_particles'

    def __init__(self, *values, **attributes):
        attributes.setdefault('propagating', True)
        attributes.setdefault('goldstoneboson', False)
        UFOBaseClass.__init__(self, *values, **attributes)
        self.selfconjugate = self.name == self.antiname

    def anti(self):
        """Makes the antiparticle. Every attribute that UFO does not define is a charge."""
        own = dict(self.__dict__)
        del own['selfconjugate']
        for name in own:
            if name in ('pdg_code', 'charge') or name not in self.require_args_all:
                own[name] = -own[name]
        own.update(name=self.antiname, antiname=self.name,
                   texname=self.antitexname, antitexname=self.texname,
                   color=self.color if self.color in (1, 8) else -self.color)
        return Particle(**own)


class Parameter(UFOBaseClass):
    require_args = ['name', 'nature', 'type', 'value', 'texname']
    kept_in = 'all_parameters'
    lhablock = None
    lhacode = None


class Coupling(UFOBaseClass):
    require_args = ['name', 'value', 'order']
    kept_in = 'all_couplings'


class Lorentz(UFOBaseClass):
    require_args = ['name', 'spins', 'structure']
    kept_in = 'all_lorentz'


class Vertex(UFOBaseClass):
    require_args = ['name', 'particles', 'color', 'lorentz', 'couplings']
    kept_in = 'all_vertices'


class CouplingOrder(UFOBaseClass):
    require_args = ['name', 'expansion_order', 'hierarchy']
    kept_in = 'all_orders'
    perturbative_expansion = 0


class Propagator(UFOBaseClass):
    require_args = ['name', 'numerator', 'denominator']
    kept_in = 'all_propagators'


class Function(UFOBaseClass):
    require_args = ['name', 'arguments', 'expression']
    kept_in = 'all_functions'

    @property
    def expr(self):
        return self.expression

    def __call__(self, *values):
        return eval(self.expression, {'cmath': cmath}, dict(zip(self.arguments, values)))
)";

constexpr const char* function_library = R"(from .object_library import all_functions, Function

complexconjugate = Function('complexconjugate', ('z',), 'z.conjugate()')
re = Function('re', ('z',), 'z.real')
im = Function('im', ('z',), 'z.imag')
)";

bool is_ascii_alphanumeric(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9');
}

} // namespace

std::string python_string(std::string_view text) {
  std::string literal = "'";
  for (const char c : ascii_name(text)) {
    literal += c == '\'' || c == '\\' ? "\\" : "";
    literal += c >= ' ' && c <= '~' ? c : '?';
  }
  return literal + "'";
}

std::string python_number(double value) {
  std::array<char, 32> digits{};
  char* const first = digits.data();
  const auto shortest = std::to_chars(first, first + longest_card_word, value + 0.0);
  constexpr int decimals = 12;
  return {first, shortest.ec == std::errc() ? shortest.ptr
                                            : std::to_chars(first, first + digits.size(), value,
                                                            std::chars_format::scientific, decimals)
                                                  .ptr};
}

std::string python_object(const std::string& variable, const std::string& type,
                          const std::vector<std::pair<std::string, std::string>>& attributes) {
  std::string text = variable + " = " + type + "(";
  for (const auto& [key, value] : attributes) {
    text.append("\n    ").append(key).append(" = ").append(value).append(",");
  }
  text.back() = ')';
  return text + "\n\n";
}

std::string lower_case(std::string text) {
  std::ranges::transform(text, text.begin(), [](char c) {
    return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  });
  return text;
}

std::string upper_case(std::string text) {
  std::ranges::transform(text, text.begin(), [](char c) {
    return c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
  });
  return text;
}

NamePool::NamePool(std::string_view reserved) {
  for (std::string_view words : {python_keywords, reserved}) {
    while (!words.empty()) {
      const std::string_view word = words.substr(0, words.find(' '));
      taken_.emplace(word);
      words.remove_prefix(std::min(words.size(), word.size() + 1));
    }
  }
}

std::string NamePool::take(const std::string& wanted) {
  // MadGraph makes names of its own with "__" and "mdl_".
  std::string stem;
  for (const char c : ascii_name(wanted)) {
    if (is_ascii_alphanumeric(c)) {
      stem += c;
    } else if (!stem.empty() && stem.back() != '_') {
      stem += '_';
    }
  }
  stem.resize(std::min(stem.size(), longest_stem));
  if (stem.ends_with('_')) {
    stem.pop_back();
  }
  const std::string lower = lower_case(stem);
  if (stem.empty() || stem[0] <= '9' || lower.starts_with("mdl_") || lower.starts_with("gc_")) {
    stem.insert(0, "x");
  }
  std::string name = stem;
  for (int copy = 1; !taken_.insert(lower_case(name)).second; ++copy) {
    name = stem + "_" + std::to_string(copy);
  }
  return name;
}

std::vector<std::pair<std::string, std::string>> support_files() {
  return {{"object_library.py", object_library}, {"function_library.py", function_library}};
}

} // namespace nlgf::ufo
