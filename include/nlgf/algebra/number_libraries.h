#pragma once

namespace nlgf {

/// Call this before any use of GiNaC or CLN. The static program puts off
/// their constructors until then: see cmake/deferred-start.ld. Elsewhere it does nothing.
void start_number_libraries();

} // namespace nlgf
