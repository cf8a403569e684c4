package org.onlydense.workflow.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.FrameParts;
import org.onlydense.io.Inventory;
import org.onlydense.io.ParticleRun;
import org.onlydense.io.ParticleState;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.data.Snapshot;

/** Reads a run's displacement, if it moves, and then its named fields. */
final class FrameReader implements Run.Rereadable {
  private final ParticleRun run;
  private final List<Field> fields;
  private final List<String> names;
  private final Normalization normalization;
  private final @Nullable Gaps gaps;
  private final Inventory inventory;
  private final int first;
  private final Map<String, Float> standIns = new HashMap<>();

  /** With {@code gaps}, every value is finite; without, values are as the files have them. */
  FrameReader(
      ParticleRun run,
      List<Field> fields,
      List<String> names,
      Normalization normalization,
      @Nullable Gaps gaps) {
    this.run = run;
    this.fields = fields;
    this.names = names;
    this.normalization = normalization;
    this.gaps = gaps;
    inventory = run.inventory();
    first = fields.size() - names.size();
  }

  @Override
  public Snapshot apply(int frame) {
    return read(frame, List.of());
  }

  @Override
  public Snapshot read(int frame, List<float[]> spare) {
    // A frame without the velocity is refused, since motion cannot be made up.
    List<String> there =
        names.stream()
            .filter(name -> name.equals(run.velocityName()) || !inventory.lacks(frame, name))
            .toList();
    ParticleState state =
        run.read(
            frame,
            there,
            normalization.offsets(),
            first > 0 ? spare : Stream.concat(Stream.of(new float[0]), spare.stream()).toList());
    List<float[]> values = new ArrayList<>(first > 0 ? List.of(state.displacement()) : List.of());
    for (String name : names) {
      Field field = fields.get(values.size());
      float[] unfilled = state.unfilled().get(name);
      if (!there.contains(name) || (gaps != null && isBlank(state, name))) {
        float[] none = new float[run.particles() * field.components()];
        Arrays.fill(none, gaps == null ? Float.NaN : standIn(name));
        values.add(none);
      } else {
        values.add(unfilled != null && gaps == null ? unfilled : state.field(name));
      }
      if (unfilled != null && gaps != null) {
        gaps.add(field.name(), frame, unfilled);
      }
    }
    return new Snapshot(values, state.absent());
  }

  @Override
  public Optional<Run.Parts> parts(int frame) {
    return run.moves() == (first > 0)
        ? run.parts(frame, names, normalization.offsets()).map(Parts::new)
        : Optional.empty();
  }

  private record Parts(FrameParts frame) implements Run.Parts {
    @Override
    public void read(int[] ranges, List<float[]> into) {
      frame.read(ranges, into);
    }

    @Override
    public boolean confirms(int from, int to) {
      return frame.confirms(from, to);
    }
  }

  private boolean isBlank(ParticleState state, String name) {
    float[] values = state.unfilled().get(name);
    return values != null
        && IntStream.range(0, values.length)
            .noneMatch(
                i ->
                    Float.isFinite(values[i])
                        && !state.absent().get(i / (values.length / run.particles())));
  }

  /**
   * Returns the value that fills a frame without this field. One of the field's own values does not
   * widen its range, and a frame of equal values has no R² to distort the scores.
   */
  private synchronized float standIn(String name) {
    return standIns.computeIfAbsent(
        name,
        key -> {
          for (int frame = 0; frame < run.frames(); frame++) {
            if (!inventory.lacks(frame, name)) {
              ParticleState state = run.read(frame, List.of(name), normalization.offsets());
              int particle = state.absent().nextClearBit(0);
              if (particle < run.particles() && !isBlank(state, name)) {
                return state.field(name)[particle * (state.field(name).length / run.particles())];
              }
            }
          }
          return 0f;
        });
  }
}
