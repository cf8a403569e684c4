package org.onlydense.rom.study;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.network.Batches;
import org.onlydense.rom.network.Device;
import org.onlydense.rom.network.Paging;
import org.onlydense.rom.study.FunctionEncoder.Examples;

/**
 * Batches of one random run of a study, with all of its snapshots. A run with fewer than the others
 * gets columns of zeros, which add nothing to a projection's error.
 */
record StudyBatches(List<Examples> runs, int size, int columns, Paging paging) implements Batches {
  /** Where the runs do not all fit on the device, each serves about this often for one copy. */
  private static final int VISITS = 8;

  /** Returns batches of {@code size} particles on a CPU. */
  static StudyBatches of(List<Examples> runs, int size, Device device) {
    int columns = runs.stream().mapToInt(run -> run.snapshots().size()).max().orElseThrow();
    long points = runs.stream().mapToLong(run -> run.places().size()).sum();
    long bytes = Float.BYTES * points * runs.get(0).components() * columns;
    return new StudyBatches(
        runs,
        device.batch(size, (int) (points / runs.size())),
        columns,
        Paging.of(runs.size(), bytes, device));
  }

  @Override
  public int stepsPerPage() {
    return paging.steps(VISITS);
  }

  @Override
  public Page page(int number) {
    List<Examples> some = Arrays.stream(paging.page(number)).mapToObj(runs::get).toList();
    int[] firsts = new int[some.size() + 1];
    for (int r = 0; r < some.size(); r++) {
      firsts[r + 1] = firsts[r] + some.get(r).places().size();
    }
    double[] odds = Vectors.join(some.stream().map(Examples::odds).toArray(double[][]::new));
    return new Page(
        joined(some.stream().map(Examples::places).toList()),
        IntStream.range(0, odds.length).toArray(),
        odds,
        Vectors.toFloats(Arrays.stream(odds).map(each -> 1 / Math.sqrt(each)).toArray()),
        some.stream()
            .<Supplier<float[]>>map(run -> () -> Batches.rows(run.snapshots(), columns))
            .toList(),
        odds.length,
        random -> {
          int run = random.nextInt(some.size());
          return new Window(0, firsts[run], firsts[run + 1]);
        });
  }

  private static Body joined(List<Body> bodies) {
    return Body.of(
        Vectors.join(bodies.stream().map(Body::positions).toArray(double[][]::new)),
        bodies.stream()
            .flatMapToInt(body -> IntStream.range(0, body.size()).map(body::label))
            .toArray());
  }
}
