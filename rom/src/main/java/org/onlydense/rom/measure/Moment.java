package org.onlydense.rom.measure;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A frame that is judged. */
final class Moment {
  private final Cloud cloud;
  private final Cloud lastSeen;
  private final double elapsed;
  private final Supplier<Cloud> source;
  private final double window;
  private final Map<Wall, Penetration> found = new HashMap<>();
  private @Nullable Cloud earlier;

  /** Takes a source of the frame that lies a {@code window} of time before. */
  Moment(Cloud cloud, Cloud lastSeen, double elapsed, Supplier<Cloud> source, double window) {
    this.cloud = cloud;
    this.lastSeen = lastSeen;
    this.elapsed = elapsed;
    this.source = source;
    this.window = window;
  }

  Cloud cloud() {
    return cloud;
  }

  /** Returns the frame, with particles that have vanished as they last were. */
  Cloud lastSeen() {
    return lastSeen;
  }

  /** Returns the time since the first frame. */
  double elapsed() {
    return elapsed;
  }

  double window() {
    return window;
  }

  /** Returns the frame to compare with, which is read only if a wall still moves. */
  Cloud earlier() {
    if (earlier == null) {
      earlier = source.get();
    }
    return earlier;
  }

  Penetration penetration(Wall wall) {
    return found.computeIfAbsent(wall, unused -> new Penetration(wall, this));
  }
}
