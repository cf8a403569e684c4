package org.onlydense.io;

import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Overrides for what is otherwise worked out from the files. An array name of null means "find it",
 * and {@link #NONE} means "there is none".
 *
 * @param id one array, or two joined by a comma
 * @param velocity one vector array, several to add up, or two or three scalar arrays, joined by
 *     commas
 * @param displacement the array that moves fixed points
 * @param erosion the array of zeros and ones that flags eroded particles
 * @param mass one array, several to add up joined by commas, or a number for every particle
 * @param dt the time between frames, replacing any times in the files
 * @param allowJumps whether motion that looks like reordering is only noted, not refused
 * @param periods the periods along x, y and z, with 0 for an axis that has none; empty to find them
 * @param boxOrigin the lowest corner of the periodic box; empty to find it
 * @param checkAll whether opening reads every frame of a large run, and not a sample
 * @param skipDamaged whether frames that cannot be decoded are left out, with a note on each
 */
public record ReadOptions(
    @Nullable String id,
    @Nullable String velocity,
    @Nullable String displacement,
    @Nullable String erosion,
    @Nullable String mass,
    @Nullable Double dt,
    FrameRange frames,
    Reader reader,
    boolean allowJumps,
    List<Double> periods,
    List<Double> boxOrigin,
    boolean checkAll,
    boolean skipDamaged) {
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
    if (!Stream.of(periods, boxOrigin)
            .allMatch(
                axes ->
                    (axes.isEmpty() || axes.size() == 3)
                        && axes.stream().allMatch(Double::isFinite))
        || periods.stream().anyMatch(period -> period < 0)) {
      throw new IllegalArgumentException("a box needs three finite periods, none negative");
    }
    periods = List.copyOf(periods);
    boxOrigin = List.copyOf(boxOrigin);
  }

  public static ReadOptions defaults() {
    return new ReadOptions(
        null,
        null,
        null,
        null,
        null,
        null,
        FrameRange.ALL,
        Reader.AUTO,
        false,
        List.of(),
        List.of(),
        false,
        false);
  }

  public ReadOptions withId(String name) {
    return with(copy -> copy.id = name);
  }

  public ReadOptions withVelocity(String name) {
    return with(copy -> copy.velocity = name);
  }

  public ReadOptions withMass(String name) {
    return with(copy -> copy.mass = name);
  }

  public ReadOptions withDt(double step) {
    return with(copy -> copy.dt = step);
  }

  public ReadOptions withFrames(FrameRange range) {
    return with(copy -> copy.frames = range);
  }

  public ReadOptions withReader(Reader choice) {
    return with(copy -> copy.reader = choice);
  }

  public ReadOptions withJumpsAllowed() {
    return with(copy -> copy.allowJumps = true);
  }

  /** Sets {@link #periods} and {@link #boxOrigin}. */
  public ReadOptions withPeriods(List<Double> lengths, List<Double> origin) {
    return with(copy -> copy.periods = lengths).with(copy -> copy.boxOrigin = origin);
  }

  public ReadOptions withAllChecked() {
    return with(copy -> copy.checkAll = true);
  }

  private ReadOptions with(Consumer<Copy> change) {
    var c = new Copy();
    change.accept(c);
    return new ReadOptions(
        c.id,
        c.velocity,
        displacement,
        erosion,
        c.mass,
        c.dt,
        c.frames,
        c.reader,
        c.allowJumps,
        c.periods,
        c.boxOrigin,
        c.checkAll,
        skipDamaged);
  }

  /** The values that can be replaced. */
  private final class Copy {
    @Nullable String id = id();
    @Nullable String velocity = velocity();
    @Nullable String mass = mass();
    @Nullable Double dt = dt();
    FrameRange frames = frames();
    Reader reader = reader();
    boolean allowJumps = allowJumps();
    List<Double> periods = periods();
    List<Double> boxOrigin = boxOrigin();
    boolean checkAll = checkAll();
  }
}
