package org.onlydense.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What is joined, counted and timed is settled by the values, and not by names alone. */
class SeriesEvidenceTest {
  @TempDir Path folder;

  private static double x(int i, int step) {
    return i + 0.0123457 * step * (1 + i % 3);
  }

  private static String rows(int from, int to, IntFunction<String> row) {
    return IntStream.range(from, to)
        .mapToObj(i -> row.apply(i) + "\n")
        .collect(Collectors.joining());
  }

  private void series(String name, IntFunction<String> text) {
    for (int step = 0; step < 4; step++) {
      SampleRuns.write(folder.resolve(name.replace("#", Integer.toString(step))), text.apply(step));
    }
  }

  private ParticleRun open() {
    return ParticleRun.open(folder.toString(), ReadOptions.defaults());
  }

  @Test
  void bodiesAtDifferentTimesAreNotJoined() {
    series("ball_#.csv", k -> "# time = " + k + "\nx,y,z\n" + rows(0, 6, i -> x(i, k) + ",0,0"));
    series(
        "plate_#.csv",
        k -> "# time = " + k / 2.0 + "\nx,y,z\n" + rows(6, 14, i -> x(i, k) + ",0,0"));
    assertThatThrownBy(this::open)
        .hasMessageContainingAll("different times", "ball_1.csv", "plate_1.csv");
  }

  @Test
  void aRoundedCopyCountsOnceButABodyBetweenTheParticlesCounts() {
    series("all_#.csv", k -> "x,y,z\n" + rows(0, 12, i -> x(i, k) + ",0,0"));
    series("part_#.csv", k -> "x,y,z\n" + rows(0, 5, i -> Math.rint(1e3 * x(i, k)) / 1e3 + ",0,0"));
    assertThat(open().particles()).isEqualTo(12);
    series("part_#.csv", k -> "x,y,z\n" + rows(0, 5, i -> (i + 0.3) + ",0,0"));
    assertThat(open().particles()).isEqualTo(17);
  }

  @Test
  void ranksThatOverlapCountOnce() {
    series(
        "o_#_r0.csv",
        k -> "# t = " + k + "\nid,x,y,z\n" + rows(0, 8, i -> i + "," + x(i, k) + ",0,0"));
    series(
        "o_#_r1.csv",
        k -> "# t = " + k + "\nid,x,y,z\n" + rows(5, 12, i -> i + "," + x(i, k) + ",0,0"));
    assertThat(open().particles()).isEqualTo(12);
  }

  @Test
  void flaggedRowsGoOnlyIfTheyRepeatOthers() {
    series("o_#.csv", k -> "x,y,z,ghost\n" + rows(0, 12, i -> x(i % 9, k) + ",0,0," + i / 9));
    assertThat(open().particles()).isEqualTo(9);
    series("o_#.csv", k -> "x,y,z,ghost\n" + rows(0, 12, i -> x(i, k) + ",0,0," + i / 9));
    assertThat(open().particles()).isEqualTo(12);
    series(
        "o_#.csv",
        k -> "x,y,z,tag,gid\n" + rows(0, 12, i -> x(i, k) + ",0,0," + 2 * (i / 9) + "," + i % 9));
    assertThat(open().particles()).isEqualTo(9);
  }

  @Test
  void velocitiesTellFramesFromLayers() {
    Path file = folder.resolve("run.csv");
    SampleRuns.write(
        file,
        "n,x,y,z,vx,vy,vz\n"
            + rows(0, 18, i -> i / 9 + "," + x(i % 9, i / 9) + ",0,0," + (1 + i % 3) + ",0,0"));
    assertThat(SampleRuns.open(file).frames()).isEqualTo(2);
    SampleRuns.write(
        file,
        "n,x,y,z,vx,vy,vz\n" + rows(0, 18, i -> i / 9 + "," + i / 9 + "," + i % 9 + ",0,5,0,0"));
    assertThat(SampleRuns.open(file).frames()).isEqualTo(1);
  }

  @Test
  void theComputersClockIsNotTheTime() {
    series(
        "o_#.csv",
        k ->
            "# Elapsed time: "
                + (7 + k)
                + " s\n# wall time = 9, sim time = "
                + 2 * k
                + "\nx,y,z\n"
                + rows(0, 6, i -> x(i, k) + ",0,0"));
    assertThat(open().times()).containsExactly(0, 2, 4, 6);
    series(
        "o_#.csv",
        k -> "# CPU time = " + (7 + k) + "\nx,y,z\n" + rows(0, 6, i -> x(i, k) + ",0,0"));
    assertThat(open().timeHasUnits()).isFalse();
  }

  @Test
  void theCoordinatesThatMoveAreThePositions() {
    for (String row : List.of("%1$s,0,0,%2$s,0,0", "%2$s,0,0,%1$s,0,0")) {
      series("o_#.csv", k -> "X,Y,Z,x,y,z\n" + rows(0, 6, i -> row.formatted(x(i, 0), x(i, k))));
      assertThat(open().raw(3).points().getDouble(3)).isEqualTo(x(1, 3));
    }
  }

  @Test
  void aLabelThatRepeatsTheRankGivesWay() {
    series(
        "o_#.csv",
        k ->
            "x,y,z,type,rank,block_id\n"
                + rows(0, 6, i -> x(i, k) + ",0,0," + i / 3 + "," + i % 2 + "," + i % 2));
    assertThat(open().bodies()).containsExactly(0, 0, 0, 1, 1, 1);
  }
}
