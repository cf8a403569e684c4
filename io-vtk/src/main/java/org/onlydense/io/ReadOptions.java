package org.onlydense.io;

import org.jspecify.annotations.Nullable;

/**
 * Overrides for what is otherwise worked out from the files. An array name of null means "find it",
 * and {@link #NONE} means "there is none".
 *
 * @param velocity one vector array, or two or three scalar arrays joined by commas
 * @param displacement the array that moves fixed points
 * @param erosion the array of zeros and ones that flags eroded particles
 * @param dt the time between frames, replacing any times in the files
 * @param allowJumps whether motion that looks like reordering is only noted, not refused
 */
public record ReadOptions(
    @Nullable String id,
    @Nullable String velocity,
    @Nullable String displacement,
    @Nullable String erosion,
    @Nullable Double dt,
    FrameRange frames,
    Reader reader,
    boolean allowJumps) {
  public static final String NONE = "none";

  /** Which code decodes the files. */
  public enum Reader {
    /** The built-in readers, and VTK's Java bindings for the formats that only they read. */
    AUTO,
    BUILTIN,
    VTK
  }

  public ReadOptions {
    if (dt != null && !(dt > 0 && Double.isFinite(dt))) {
      throw new IllegalArgumentException("dt must be positive");
    }
  }

  public static ReadOptions defaults() {
    return new ReadOptions(null, null, null, null, null, FrameRange.ALL, Reader.AUTO, false);
  }

  public ReadOptions withId(String name) {
    return new ReadOptions(name, velocity, displacement, erosion, dt, frames, reader, allowJumps);
  }

  public ReadOptions withVelocity(String name) {
    return new ReadOptions(id, name, displacement, erosion, dt, frames, reader, allowJumps);
  }

  public ReadOptions withDt(double step) {
    return new ReadOptions(id, velocity, displacement, erosion, step, frames, reader, allowJumps);
  }

  public ReadOptions withFrames(FrameRange range) {
    return new ReadOptions(id, velocity, displacement, erosion, dt, range, reader, allowJumps);
  }

  public ReadOptions withReader(Reader choice) {
    return new ReadOptions(id, velocity, displacement, erosion, dt, frames, choice, allowJumps);
  }

  public ReadOptions withJumpsAllowed() {
    return new ReadOptions(id, velocity, displacement, erosion, dt, frames, reader, true);
  }
}
