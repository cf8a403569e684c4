package org.onlydense.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Finding a series and its times. */
class DiscoveryTest {
  private static final int[] LOW = IntStream.range(0, 108).toArray();
  private static final int[] HIGH = IntStream.range(108, SampleRuns.SIZE).toArray();

  @TempDir Path folder;

  private void write(String name, String text) {
    SampleRuns.write(folder.resolve(name), text);
  }

  private static String bare(int step) {
    return SampleRuns.frame(step, SampleRuns.all());
  }

  @Test
  void ordersByNumberAndSaysThatTimeHasNoUnits() {
    ParticleRun run = SampleRuns.open(SampleRuns.series(folder, 12, DiscoveryTest::bare));
    assertThat(run.times()).containsExactly(IntStream.range(0, 12).asDoubleStream().toArray());
    assertThat(run.timeHasUnits()).isFalse();
    SampleRuns.assertMoved(run, 10, 10);
  }

  @Test
  void estimatesTheStepFromVelocities() {
    IntStream.of(0, 1, 2, 4)
        .forEach(step -> write("p" + 500 * step + ".vtp", SampleRuns.frame(step)));
    ParticleRun run = SampleRuns.open(folder);
    assertThat(run.timeSource()).isEqualTo(TimeSource.ESTIMATE);
    assertThat(run.times()).containsExactly(new double[] {0, 0.125, 0.25, 0.5}, within(1e-9));
  }

  @Test
  void dtKeepsTheGapOfAMissingFrameAndComesBeforeTheSelection() {
    IntStream.of(1, 2, 3, 5).forEach(step -> write("p" + 10 * step + ".vtp", bare(step)));
    ReadOptions options = ReadOptions.defaults().withDt(2).withFrames(FrameRange.parse("1:"));
    assertThat(ParticleRun.open(folder.toString(), options).times()).containsExactly(2, 4, 8);
  }

  @Test
  void takesTimeFromNamesAndComments() {
    Stream.of("0.5", "1", "10.25", "2.5e-01")
        .forEach(time -> write("a/t_" + time + ".vtp", bare(0)));
    assertThat(SampleRuns.open(folder.resolve("a")).times()).containsExactly(0.25, 0.5, 1, 10.25);
    SampleRuns.series(folder.resolve("b"), 3, step -> "<!-- time " + 3 * step + "-->" + bare(step));
    assertThat(SampleRuns.open(folder.resolve("b")).times()).containsExactly(0, 3, 6);
  }

  @Test
  void prefersTheIndexAndSaysWhatItLeavesOut() {
    SampleRuns.series(folder, 4, DiscoveryTest::bare);
    write(
        "a.vtp.series",
        "{\"files\": [{\"name\": \"f_0.vtp\", \"time\": 1}, {\"name\": \".\\\\f_2.vtp\", \"time\": 3},]}");
    ParticleRun run = SampleRuns.open(folder);
    assertThat(run.times()).containsExactly(1, 3);
    assertThat(run.notes()).anyMatch(note -> note.contains("2 .vtp files"));
    assertThat(run.files()).hasSize(3);
  }

  @ParameterizedTest
  @CsvSource({
    "0 1 2 3 2 3 4, 0 1 4 5 6",
    "0 1 2 2 3, 0 1 3 4",
    "0 1 2 3 4 2.1 3.1 4.1, 0 1 2 5 6 7",
    "3 2 1 0, 3 2 1 0",
    "0 2 1 3 4, 0 2 1 3 4",
    "0 1 3 4 2, 0 1 4 2 3",
    "2 3 4 0 1, 3 4 0 1 2"
  })
  void restartsReplaceFramesAndDisorderDropsNone(String times, String kept) {
    String[] listed = times.split(" ");
    SampleRuns.series(folder, listed.length, DiscoveryTest::bare);
    Path index =
        SampleRuns.pvd(
            folder.resolve("run.pvd"),
            IntStream.range(0, listed.length)
                .mapToObj(i -> listed[i] + " f_" + i + ".vtp")
                .toArray(String[]::new));
    ParticleRun run = SampleRuns.open(index);
    double[] steps =
        IntStream.range(0, run.frames())
            .mapToDouble(f -> run.raw(f).points().getDouble(0) / SampleRuns.DT)
            .toArray();
    assertThat(steps)
        .containsExactly(Stream.of(kept.split(" ")).mapToDouble(Double::parseDouble).toArray());
    assertThat(run.notes().toString().contains("restart")).isEqualTo(run.frames() < listed.length);
  }

  @Test
  void joinsBodiesThatNumberTheirParticlesAnew() {
    for (int step = 0; step < 3; step++) {
      write("plate_" + step + ".vtp", SampleRuns.frame(step, LOW, SampleRuns.ids(LOW)));
      write("rod_" + step + ".vtp", SampleRuns.frame(step, HIGH, SampleRuns.ids(LOW)));
      write("plate_boundingBox_" + step + ".vtp", bare(0));
    }
    write("wall_0.vtp", bare(0));
    ParticleRun run = SampleRuns.open(folder);
    assertThat(run.idName()).isEqualTo("id");
    assertThat(run.ids()).isSorted().doesNotHaveDuplicates();
    assertThat(run.bodies())
        .containsExactly(Arrays.stream(SampleRuns.all()).map(i -> i / 108).toArray());
    assertThat(run.notes().toString()).contains("wall_0.vtp", "boundingBox");
    assertThat(run.raw(1).pointArray("body").orElseThrow().getLong(200)).isEqualTo(1);
    SampleRuns.assertMoved(run, 2, 2);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"p_R_S.vtp", "p_S_rankR.vtp", "p-R_2-S.vtp", "p.000S.000R.vtp", "S00/p_R.vtp"})
  void joinsRanksWithoutMakingBodiesOfThem(String pattern) {
    for (int step = 0; step < 3; step++) {
      int[] rows = SampleRuns.shuffled(step);
      for (int rank = 0; rank < 2; rank++) {
        int[] own =
            rank == 0
                ? Arrays.copyOf(rows, 90 + step)
                : Arrays.copyOfRange(rows, 90 + step, SampleRuns.SIZE);
        write(
            pattern.replace("R", "" + rank).replace("S", "" + step),
            SampleRuns.frame(step, own, SampleRuns.ids(own)));
      }
    }
    ParticleRun run = SampleRuns.open(folder);
    assertThat(run.bodies()).hasSize(SampleRuns.SIZE).containsOnly(0);
    SampleRuns.assertMoved(run, 2, 2);
  }

  @Test
  void joinsPiecesWithoutGhostsOrEmptyOnes() {
    int[] overlap = IntStream.range(100, SampleRuns.SIZE).toArray();
    write(
        "p/a_0.vtp",
        SampleRuns.frame(
            0,
            LOW,
            SampleRuns.ids(LOW),
            SampleRuns.array("vtkGhostType", "UInt8", 1, LOW, i -> 0)));
    write("p/a_1.vtp", SampleRuns.frame(0, new int[0]));
    write(
        "p/a_2.vtp",
        SampleRuns.frame(
            0,
            overlap,
            SampleRuns.ids(overlap),
            SampleRuns.array("vtkGhostType", "UInt8", 1, overlap, i -> i < 108 ? 1 : 0)));
    write(
        "p/a.pvtp",
        "<VTKFile type='PPolyData'><PPolyData><Piece Source='a_0.vtp'/><Piece Source='a_1.vtp'/><Piece Source='a_2.vtp'/></PPolyData></VTKFile>");
    ParticleRun run = SampleRuns.open(folder.resolve("p"));
    assertThat(run.ids()).containsExactly(LongStream.rangeClosed(1, SampleRuns.SIZE).toArray());
    assertThat(run.files()).hasSize(4);
  }

  @Test
  void joinsThePiecesOfAGrid() {
    String piece =
        "<Piece Extent='%s'><PointData><DataArray type='Int32' Name='f'>%s</DataArray></PointData></Piece>";
    write(
        "g.vti",
        "<VTKFile type='ImageData'><ImageData WholeExtent='0 2 0 1 0 0' Direction='0 -1 0 1 0 0 0 0 1'>"
            + piece.formatted("0 1 0 1 0 0", "0 1 3 4")
            + piece.formatted("1 2 0 1 0 0", "1 2 4 5")
            + "</ImageData></VTKFile>");
    ParticleRun run = SampleRuns.open(folder);
    assertThat(run.gridDimensions()).containsExactly(3, 2, 1);
    assertThat(run.read(0, List.of("f")).field("f")).containsExactly(0, 1, 2, 3, 4, 5);
    assertThat(run.reference()).endsWith(-1, 2, 0);
  }

  @Test
  void overlaysFilesThatHoldOneAttributeEach() {
    for (int step = 0; step < 3; step++) {
      write("geometry" + step + ".vtp", bare(step));
      write(
          "velocities" + step + ".vtp",
          SampleRuns.frame(step, SampleRuns.all(), SampleRuns.velocities(SampleRuns.all())));
    }
    ParticleRun run = SampleRuns.open(folder);
    assertThat(run.particles()).isEqualTo(SampleRuns.SIZE);
    assertThat(run.velocityName()).isEqualTo("velocity");
  }

  @ParameterizedTest
  @CsvSource({"slow_, fast_", "run1_, run2_", "v5500_, v6100_"})
  void listsRivalSeriesWithGlobsThatWork(String one, String other) {
    for (int step = 0; step < 3; step++) {
      write(one + step + ".vtp", SampleRuns.frame(step));
      write(other + step + ".vtp", SampleRuns.frame(2 * step));
    }
    assertThatThrownBy(() -> SampleRuns.open(folder))
        .hasMessageContainingAll("2 series", one + "[0-9]*.vtp", other + "[0-9]*.vtp");
    SampleRuns.assertMoved(SampleRuns.open(folder.resolve(other + "[0-9]*.vtp")), 2, 4);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 40, 3000})
  void anUnfinishedLastFrameCanBeLeftOut(int bytes) {
    SampleRuns.series(
        folder,
        4,
        step -> step < 3 ? SampleRuns.frame(step) : SampleRuns.frame(step).substring(0, bytes));
    assertThatThrownBy(() -> SampleRuns.open(folder))
        .hasMessageContainingAll("f_3.vtp", "still be writing", "--frames :-1");
    ReadOptions options = ReadOptions.defaults().withFrames(FrameRange.parse(":-1"));
    assertThat(ParticleRun.open(folder.toString(), options).frames()).isEqualTo(3);
  }

  @Test
  void virtualDataSetsAreNamedAndTheirSourcesAreRead() {
    Path virtual = SampleRuns.FIXTURES.resolve("virtual");
    Path glob = virtual.resolve("run_part[0-9]*.vtkhdf");
    assertThatThrownBy(() -> SampleRuns.open(virtual.resolve("run.vtkhdf")))
        .hasMessageContainingAll("virtual data sets", glob.toString());
    for (Path input : List.of(glob, virtual)) {
      try (ParticleRun run = SampleRuns.open(input)) {
        assertThat(run.times()).containsExactly(0, 0.5, 1);
        assertThat(run.bodies()).hasSize(8).containsOnly(0);
        assertThat(run.read(2, List.of()).displacement()).endsWith(0, 0.5f, 0);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"who,what\nme,meshed it\n", "", "probe,x,y\na,1,2\n"})
  void aTableOfNotesDoesNotEndTheSearch(String text) {
    write("notes.csv", text);
    SampleRuns.series(folder.resolve("frames"), 3, SampleRuns::frame);
    ParticleRun run = SampleRuns.open(folder);
    SampleRuns.assertMoved(run, 2, 2);
    assertThat(run.notes()).anyMatch(note -> note.contains("notes.csv"));
  }

  @ParameterizedTest
  @CsvSource({"., .", "., frames", "preview, .", "preview, frames"})
  void framesThatArriveAfterAPreviewAreRead(String preview, String frames) throws IOException {
    var claim =
        new SeriesWriter.Claim(
            OwnSeries.Kind.CONVERTED, new OutputGuard(List::of, false), earlier -> false);
    try (SeriesWriter writer =
        SeriesWriter.claim(folder.resolve(preview), WriteOptions.defaults(), claim)) {
      writer.add(0, SampleRuns.random(1, 5));
      writer.commit();
    }
    assertThat(SampleRuns.open(folder).particles()).isEqualTo(5);
    SampleRuns.series(folder.resolve(frames), 3, SampleRuns::frame);
    SampleRuns.assertMoved(SampleRuns.open(folder), 2, 2);
    write(frames + "/f_0.vtp", "<VTKFile");
    assertThatThrownBy(() -> SampleRuns.open(folder)).hasMessageContaining("f_0.vtp");
  }
}
