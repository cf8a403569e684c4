package org.onlydense.workflow.follow;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A forecast that was made from the first frames of a run, and how it has done since.
 *
 * @param frames how many it saw
 * @param version changes if any of those is written again
 * @param contact the time of an impact that it cannot see beyond, if one is due before the end
 */
public record Origin(
    int frames, double time, String version, @Nullable Double contact, List<Miss> misses) {
  /** The RMS error of the moving particles at a later frame, which has this version. */
  public record Miss(double time, String version, double spacings) {}

  /** Returns the time of the last frame that it has been scored on, or else its own. */
  public double scored() {
    return misses.isEmpty() ? time : misses.get(misses.size() - 1).time;
  }
}
