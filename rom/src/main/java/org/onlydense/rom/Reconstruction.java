package org.onlydense.rom;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.rom.basis.FittedBasis;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.forecast.History;
import org.onlydense.rom.math.ModeMatrix;
import org.onlydense.rom.metrics.Score;
import org.onlydense.rom.snapshots.SnapshotStore;

/** Projects every stored frame, and scores the held-out ones beside POD. */
record Reconstruction(List<FittedRun> runs, List<FitReport.FieldReport> fields) {
  /** Both lists have an entry for each field. */
  static Reconstruction of(
      SnapshotStore store,
      List<FittedBasis> bases,
      List<ModeMatrix> pods,
      FitOptions options,
      Progress progress) {
    List<List<FitReport.FrameScore>> scores = new ArrayList<>();
    bases.forEach(basis -> scores.add(new ArrayList<>()));
    List<FittedRun> runs = new ArrayList<>();
    for (int r = 0; r < store.runs().size(); r++) {
      Run run = store.runs().get(r);
      double[][][] coefficients = new double[run.times().length][bases.size()][];
      for (int j = 0; j < coefficients.length; j++) {
        int frame = store.frame(r, j);
        for (int f = 0; f < bases.size(); f++) {
          ModeMatrix modes = bases.get(f).values();
          float[] truth = store.read(frame, f);
          // The modes are orthonormal here, so inner products are the least-squares solution.
          coefficients[j][f] = modes.inner(truth);
          if (!options.fits(j)) {
            BitSet absent = store.absent(frame);
            float[] best =
                pods.get(f).decode(Arrays.copyOf(pods.get(f).inner(truth), modes.modes()));
            List<Score> pair =
                Stream.of(modes.decode(coefficients[j][f]), best)
                    .parallel()
                    .map(guess -> Score.of(truth, guess, modes.components(), absent))
                    .toList();
            scores
                .get(f)
                .add(new FitReport.FrameScore(r, run.times()[j], pair.get(0), pair.get(1)));
          }
        }
        progress.update("Projecting frames", (frame + 1.0) / store.frames());
      }
      runs.add(
          new FittedRun(
              run.name(),
              new History(run.times(), coefficients, run.parameters()),
              IntStream.range(0, coefficients.length).filter(j -> !options.fits(j)).toArray(),
              FittedRun.departures(store, r)));
    }
    return new Reconstruction(
        runs,
        IntStream.range(0, bases.size())
            .mapToObj(f -> report(store.fields().get(f), bases.get(f), scores.get(f)))
            .toList());
  }

  private static FitReport.FieldReport report(
      Field field, FittedBasis basis, List<FitReport.FrameScore> frames) {
    return new FitReport.FieldReport(
        field.name(),
        basis.kind().name().toLowerCase(Locale.ROOT),
        basis.basis().modes(),
        basis.steps(),
        basis.energies(),
        basis.networkShare(),
        frames.isEmpty()
            ? null
            : Score.mean(frames.stream().map(FitReport.FrameScore::model).toList()),
        frames.isEmpty()
            ? null
            : Score.mean(frames.stream().map(FitReport.FrameScore::pod).toList()),
        frames);
  }
}
