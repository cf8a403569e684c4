package org.onlydense.workflow;

import java.util.Arrays;
import java.util.List;
import org.onlydense.io.DataArray;
import org.onlydense.io.InputException;
import org.onlydense.io.ParticleRun;
import org.onlydense.workflow.export.FragmentArray;
import org.onlydense.workflow.export.Playback;
import org.onlydense.workflow.measure.SimulationPlayback;

/**
 * The fragment of each particle in one frame of a run's files, as {@code measure} counts them.
 *
 * @param points the positions as they are stored, three values each, in the files' order
 * @param numbers 1 in the heaviest fragment, 2 in the next and so on, and 0 in loose particles
 */
public record FragmentNumbers(double[] points, int[] numbers, Remarks remarks) {
  static FragmentNumbers of(MeasureRequest request, int frame, Job job) {
    job.update("Finding the fragments", 0);
    try (ParticleRun run = job.open(request.input, request.reading)) {
      if (frame < 0 || frame >= run.frames()) {
        throw new InputException(run.source(), "has no frame " + frame);
      }
      Playback frames = SimulationPlayback.of(run, List.of());
      DataArray numbers =
          new FragmentArray(frames, request.options().fragments())
              .of(frames.at(run.times()[frame]));
      job.update("Finding the fragments", 1);
      long[] ids = run.ids();
      return new FragmentNumbers(
          run.raw(frame, name -> false, job::note).points().toDoubles(),
          Arrays.stream(run.keys(frame))
              .mapToInt(key -> ids == null ? (int) key : Arrays.binarySearch(ids, key))
              .map(particle -> particle < 0 ? 0 : (int) numbers.getLong(particle))
              .toArray(),
          job.remarks());
    }
  }
}
