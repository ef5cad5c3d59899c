#pragma once

#include "base/error.h"

namespace nlgf {

/// A particle or parameter that a format cannot hold. A table knows no places, so the caller adds
/// that of its declaration.
class ErrorAtName : public Unsupported {
public:
  ErrorAtName(std::string name, const std::string& message, std::string hint = {})
      : Unsupported(message, {}, std::move(hint)), name_(std::move(name)) {}
  [[nodiscard]] const std::string& name() const { return name_; }

private:
  std::string name_;
};

} // namespace nlgf
