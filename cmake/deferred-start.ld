/* Takes the static constructors of GiNaC and CLN, and of the files that include their headers, out
   of the program's start-up, of which they are half. start_number_libraries() runs them on demand. */
SECTIONS {
  .nlgf_deferred : ALIGN(8) {
    nlgf_deferred_begin = .;
    KEEP(*libnlgf.a:precise.cpp.o(.init_array))
    KEEP(*libnlgf.a:ratio.cpp.o(.init_array))
    KEEP(*libnlgf.a:rational.cpp.o(.init_array))
    KEEP(*libginac.a:*(.init_array))
    KEEP(*libcln.a:*(.init_array))
    nlgf_deferred_end = .;
  }
} INSERT BEFORE .init_array;
