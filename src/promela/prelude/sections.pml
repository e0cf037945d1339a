byte inside[SECTIONS + 1];      /* how many processes are in each section */
byte section_of[PROCESSES + 1]; /* by _pid; 0 outside */
bool trying[PROCESSES + 1];     /* by _pid: has left noncritical, and not yet entered */

inline enter_section(SECTION) {
    trying[_pid] = false;
    section_of[_pid] = SECTION;
    inside[SECTION]++
}

inline leave_section() {
    inside[section_of[_pid]]--;
    section_of[_pid] = 0
}
