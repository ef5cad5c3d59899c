// Linked into each program of a build with NLGF_SANITIZE. CLN loses a few bytes as it starts.
extern "C" const char* __lsan_default_suppressions() { return "leak:libcln"; }

// Tests read what the program prints on standard error.
extern "C" const char* __lsan_default_options() { return "print_suppressions=0"; }
