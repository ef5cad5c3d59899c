// Linked into each program of a build with NLGF_SANITIZE. CLN loses a few bytes as it starts.
extern "C" const char* __lsan_default_suppressions() { return "leak:libcln"; }
