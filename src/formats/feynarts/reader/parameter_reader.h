#pragma once

#include "formats/feynarts/reader/coefficients.h"

namespace nlgf::wolfram {

/// Finds out what the parameters of a model are, from its NLGF$ lists, from RenConst and from
/// definitions such as MLE[1] = ME.
class ParameterReader {
public:
  /// Must come before any coefficient is read, as it tells `coefficients` which parameters are
  /// real.
  ParameterReader(Interpreter& interpreter, CoefficientReader& coefficients,
                  const ModelFileOptions& options, bool stock, Findings& findings);

  /// All parameters that the coefficients read so far hold or the file lists, and those that these
  /// depend on.
  ParameterTable read();
  /// The constants with a RenConst that are not among them.
  [[nodiscard]] std::vector<std::string> unused_constants() const;

private:
  /// Where a rule stands: in an NLGF$ list, as x[1] = y, or as RenConst[x] := y.
  enum class Origin : std::uint8_t { list, definition, ren_const };

  /// For an index that is 0, the formal one.
  struct Instance {
    Value form = nullptr;
    Indices pattern;
    IndexNames names;
  };

  void collect_rules(const char* list, std::map<std::string, Rules>& rules);
  Instance instance(const ParameterUse& use, const std::vector<int>& indices);
  std::vector<std::vector<int>> cases(const ParameterUse& use,
                                      const std::vector<bool>& written_out);
  bool define(Parameter& parameter, const Rules& rules, Origin origin);
  Rules definitions_of(Value head);
  Diagonalisation diagonalisation(Value entry);
  static int order_of_constant(const std::string& name, const ParameterUse& use);
  Parameter describe(const std::string& name);
  void prefer_written_constants(ParameterTable& table);
  void check_diagonalised(const ParameterTable& table);
  void expect_no_circle(const ParameterTable& table) const;

  Interpreter& interpreter_;
  Heap& heap_;
  CoefficientReader& coefficients_;
  const ModelFileOptions& options_;
  bool stock_;
  Findings& findings_;
  std::map<std::string, Rules> inputs_;
  std::map<std::string, Rules> relations_;
  std::map<std::string, Rules> constants_;
  std::map<std::string, std::pair<MatrixKind, int>> matrices_;
  std::map<std::string, std::string> switches_;
  std::set<std::string> gauge_;
  std::set<std::string> complex_;
  std::set<std::string> maybe_complex_;
  std::set<std::string> noted_;
  /// For each parameter with a relation and a RenConst, the definitions from the RenConst.
  std::map<std::string, std::vector<Definition>> written_constants_;
  std::vector<std::string> declared_;
  /// The left sides without patterns in the lists of inputs and relations.
  Values entries_;
};

} // namespace nlgf::wolfram
