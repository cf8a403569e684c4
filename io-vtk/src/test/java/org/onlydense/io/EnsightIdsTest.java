package org.onlydense.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Shuffled particles are followed by the ids in EnSight's geometry files. */
class EnsightIdsTest {
  @TempDir Path folder;

  private static String real(int particle, int axis, int step) {
    return String.format(
        Locale.ROOT,
        "%12.5e",
        SampleRuns.start(particle, axis)
            + step * SampleRuns.DT * SampleRuns.velocity(particle, axis));
  }

  private static String lines(int[] rows, IntFunction<String> line) {
    return IntStream.of(rows).mapToObj(i -> line.apply(i) + "\n").collect(Collectors.joining());
  }

  private static String part(String ids, int[] rows, int step, String cells) {
    return "a\nb\nnode id %s\nelement id off\npart\n%10d\np\ncoordinates\n%10d\n"
            .formatted(ids, 1, rows.length)
        + (ids.equals("given") ? lines(rows, i -> "%10d".formatted(i + 1)) : "")
        + IntStream.range(0, 3)
            .mapToObj(a -> lines(rows, i -> real(i, a, step)))
            .collect(Collectors.joining())
        + cells;
  }

  private void check(String geometry, IntFunction<String> frame) {
    SampleRuns.needVtk();
    SampleRuns.write(
        folder.resolve("run.case"),
        "FORMAT\ntype: ensight gold\nGEOMETRY\n"
            + geometry
            + "\nTIME\ntime set: 1\nnumber of steps: 3\nfilename start number: 0\nfilename increment: 1\ntime values: 0 0.125 0.25\n");
    IntStream.range(0, 3)
        .forEach(step -> SampleRuns.write(folder.resolve("p." + step), frame.apply(step)));
    try (ParticleRun run = SampleRuns.open(folder)) {
      assertThat(run.idName()).isEqualTo("ensight_id");
      SampleRuns.assertMoved(run, 2, 2);
    }
  }

  @Test
  void ofMeasuredParticles() {
    SampleRuns.write(
        folder.resolve("wall.geo"),
        part("off", new int[] {0, 1}, 0, "bar2\n%10d\n%10d%10d\n".formatted(1, 1, 2)));
    check(
        "model: wall.geo\nmeasured: 1 p.*",
        step ->
            "p\nparticle coordinates\n%8d\n".formatted(SampleRuns.SIZE)
                + lines(
                    SampleRuns.shuffled(step),
                    i ->
                        "%8d".formatted(i + 1)
                            + real(i, 0, step)
                            + real(i, 1, step)
                            + real(i, 2, step)));
  }

  @Test
  void ofAPartOfPoints() {
    String cells =
        "point\n%10d\n".formatted(SampleRuns.SIZE)
            + lines(SampleRuns.all(), i -> "%10d".formatted(i + 1));
    check("model: 1 p.*", step -> part("given", SampleRuns.shuffled(step), step, cells));
  }
}
