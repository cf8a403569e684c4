package org.onlydense.rom.dynamics;

import org.onlydense.rom.data.Deadline;

/** The limits on training a network; it stops at whichever comes first. */
public record Effort(int steps, Deadline deadline, long seed) {}
