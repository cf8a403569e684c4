package org.onlydense.rom.measure;

import java.util.function.Supplier;

/**
 * A frame that is judged.
 *
 * @param lastSeen the frame, with particles that have vanished as they last were
 * @param elapsed since the first frame
 * @param earlier gives a frame to compare with; it is asked only if a wall still moves
 * @param window the time since that frame
 */
record Moment(
    Cloud cloud, Cloud lastSeen, double elapsed, Supplier<Cloud> earlier, double window) {}
