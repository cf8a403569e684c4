package org.onlydense.workflow.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.DataArray;
import org.onlydense.io.ParticleRun;
import org.onlydense.io.ReadOptions;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.math.Vectors;
import org.onlydense.workflow.model.Particles;

/** The particles that a study's frames are written on. */
public final class DesignParticles {
  /** Real numbers that are all whole and below this are labels, such as a material. */
  private static final int MOST_LABELS = 100;

  private DesignParticles() {}

  /** Reads a design's first frame, if one is named. */
  public static @Nullable Particles read(@Nullable String input) {
    if (input == null) {
      return null;
    }
    try (ParticleRun first = ParticleRun.examine(input, ReadOptions.defaults())) {
      return inFileOrder(first);
    }
  }

  /**
   * Returns the particles of a design's first frame in the order of its file, and not of their ids.
   */
  static Particles inFileOrder(ParticleRun run) {
    Particles sorted = Particles.of(run).withCells(run.cells(lost -> {}));
    long[] ids = run.ids();
    int[] rows =
        ids == null
            ? new int[0]
            : Arrays.stream(run.keys(0))
                .mapToInt(key -> Arrays.binarySearch(ids, key))
                .filter(row -> row >= 0)
                .toArray();
    if (rows.length != run.particles()
        || IntStream.range(0, rows.length).allMatch(i -> rows[i] == i)) {
      return sorted;
    }
    int[] places = new int[rows.length];
    IntStream.range(0, rows.length).forEach(i -> places[rows[i]] = i);
    return select(
            sorted,
            rows,
            Body.of(
                Vectors.selectPoints(run.reference(), rows),
                Arrays.stream(rows).map(sorted.body()::label).toArray()))
        .withCells(sorted.cells().renumbered(slot -> places[slot]));
  }

  /**
   * Returns some of a run's particles in a new order; {@code body} has their positions and labels.
   */
  static Particles select(Particles all, int[] chosen, Body body) {
    long[] ids = all.ids();
    boolean ascending = IntStream.range(1, chosen.length).allMatch(i -> chosen[i - 1] < chosen[i]);
    return new Particles(
            body,
            all.constants().stream().map(array -> array.select(chosen)).toList(),
            ids == null || !ascending
                ? null
                : Arrays.stream(chosen).mapToLong(i -> ids[i]).toArray(),
            all.massName(),
            ascending && chosen.length == all.body().size() ? all.grid() : null,
            all.displacementName())
        .with(all.normalization())
        .withBodyNames(all.bodyNames())
        .withLabels(all.labels());
  }

  /**
   * Returns the common particles in a design's shape, with its masses. Of the other constant arrays
   * only labels stay: a volume or a radius would be that of the common shape's run.
   */
  static Particles reshaped(Particles common, Body body) {
    List<DataArray> arrays = new ArrayList<>();
    String mass = common.body().masses().length > 0 ? common.massName() : null;
    for (DataArray array : common.constants()) {
      if (!array.name().equals(mass)
          && (array.type().isInteger()
              || Arrays.stream(array.toDoubles())
                  .allMatch(v -> (int) v == v && Math.abs(v) < MOST_LABELS))) {
        arrays.add(array);
      }
    }
    // Where the runs' particles count equally, a mass says how many of them a particle stands for.
    String name = Objects.requireNonNullElse(mass, "mass");
    arrays.removeIf(array -> array.name().equals(name));
    arrays.add(DataArray.of(name, 1, body.masses()));
    return new Particles(body, arrays, common.ids(), name, common.grid(), common.displacementName())
        .with(common.normalization())
        .withBodyNames(common.bodyNames())
        .withLabels(common.labels());
  }
}
