package org.onlydense.io.survey;

import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.onlydense.io.ArrayLabels;
import org.onlydense.io.DataArray;
import org.onlydense.io.ParticleRun;
import org.onlydense.io.format.LazyArray;
import org.onlydense.io.series.FrameData;

/** Finds the {@link ArrayLabels} of a run's frame. */
final class ViewerLabels {
  private ViewerLabels() {}

  static ArrayLabels of(ParticleRun run, FrameData data) {
    return new ArrayLabels(
        run.idArrays().size() == 1 && ascends(run.constants().get(0)) ? run.idName() : null,
        data.arrays().values().stream()
            .filter(array -> !array.componentNames().isEmpty())
            .collect(Collectors.toMap(LazyArray::name, LazyArray::componentNames)));
  }

  /** Particles are in the order of their ids, unless each body numbers its own anew. */
  private static boolean ascends(DataArray ids) {
    return IntStream.range(1, ids.length()).allMatch(i -> ids.getLong(i - 1) < ids.getLong(i));
  }
}
