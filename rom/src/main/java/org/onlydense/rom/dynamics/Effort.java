package org.onlydense.rom.dynamics;

import org.jspecify.annotations.Nullable;
import org.onlydense.rom.data.Deadline;
import org.onlydense.rom.network.Device;

/**
 * The limits on training a network; it stops at whichever comes first.
 *
 * @param tensorFlow the device on which TensorFlow trains it, or null for plain Java
 */
public record Effort(int steps, Deadline deadline, long seed, @Nullable Device tensorFlow) {

  /** Returns the same limits, with a share of the time that is left. */
  public Effort share(double share) {
    return new Effort(steps, deadline.share(share), seed, tensorFlow);
  }
}
