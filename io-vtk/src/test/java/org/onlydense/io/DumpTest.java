package org.onlydense.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** LAMMPS's own dumps of one run in a sheared periodic box; see make_dumps.py. */
class DumpTest {
  private static final Path DUMPS = SampleRuns.FIXTURES.resolve("lammps");

  @TempDir Path folder;

  /** Returns LAMMPS's unwrapped coordinates by frame and id, parsed here. */
  private static double[][][] truth(String file) throws IOException {
    return Stream.of(Files.readString(DUMPS.resolve(file)).split("ITEM: TIMESTEP"))
        .skip(1)
        .map(
            frame ->
                frame
                    .lines()
                    .skip(9)
                    .map(
                        row -> Stream.of(row.split(" ")).mapToDouble(Double::parseDouble).toArray())
                    .sorted(Comparator.comparingDouble(row -> row[0]))
                    .toArray(double[][]::new))
        .toArray(double[][][]::new);
  }

  @ParameterizedTest
  @CsvSource({
    "wrapped.lammpstrj, 1, true",
    "scaled.dump.gz, 1, true",
    "images.dump, 5, true",
    "files, 5, true",
    "unwrapped.lammpstrj, 1, false",
    "scaled-unwrapped.dump.gz, 1, false"
  })
  void everyFormGivesTheUnwrappedPaths(String name, int stride, boolean wrapped)
      throws IOException {
    double[][][] truth = truth("unwrapped.lammpstrj");
    try (ParticleRun run = SampleRuns.open(DUMPS.resolve(name))) {
      assertThat(run.frames()).isEqualTo(15 / stride + 1);
      assertThat(run.box().isPeriodic()).isEqualTo(wrapped);
      for (int frame = 0; frame < run.frames(); frame++) {
        float[] moved = run.read(frame, List.of()).displacement();
        for (int i = 0; i < moved.length; i++) {
          assertThat(run.reference()[i] + moved[i])
              .isCloseTo(truth[frame * stride][i / 3][1 + i % 3], within(1e-4));
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"general/images", "general/both", "general/unwrapped"})
  void aGeneralTriclinicBoxGivesTheUnwrappedPaths(String name) throws IOException {
    double[][][] truth = truth("general/unwrapped.dump");
    ParticleRun run = SampleRuns.open(DUMPS.resolve(name + ".dump"));
    float[] moved = run.read(truth.length - 1, List.of()).displacement();
    for (int i = 0; i < moved.length; i++) {
      assertThat(run.reference()[i] + moved[i])
          .isCloseTo(truth[truth.length - 1][i / 3][1 + i % 3], within(1e-4));
    }
  }

  /**
   * Without forces, an atom moves by less than 1 in a frame, and a flip that is missed adds 2.5.
   */
  @ParameterizedTest
  @ValueSource(strings = {"wrapped", "images"})
  void aBoxThatFlipsMovesNoAtom(String name) {
    ParticleRun run = SampleRuns.open(DUMPS.resolve("flips/" + name + ".dump"));
    for (int frame = 1; frame < run.frames(); frame++) {
      float[] before = run.read(frame - 1, List.of()).displacement();
      float[] after = run.read(frame, List.of()).displacement();
      for (int i = 0; i < after.length; i++) {
        assertThat(after[i]).isCloseTo(before[i], within(1f));
      }
    }
  }

  @Test
  void timeComesFromTheDumpOrElseItsStepNumbers() {
    ParticleRun timed = SampleRuns.open(DUMPS.resolve("wrapped.lammpstrj"));
    assertThat(timed.times()[2]).isCloseTo(0.3, within(1e-12));
    assertThat(timed.velocityArrays()).containsExactly("vx", "vy", "vz");
    assertThat(timed.notes()).anyMatch(note -> note.contains("'element' is left out"));
    ParticleRun counted = SampleRuns.open(DUMPS.resolve("images.dump"));
    assertThat(counted.times()).containsExactly(0, 150, 300, 450);
    assertThat(counted.timeHasUnits()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(ints = {25, 300, 1150, 9999})
  void aDumpThatIsStillBeingWrittenCanBeCutShort(int missing) throws IOException {
    String text = Files.readString(DUMPS.resolve("wrapped.lammpstrj"));
    int last = text.lastIndexOf("ITEM: TIME\n");
    Path file =
        SampleRuns.write(
            folder.resolve("dump.run"),
            text.substring(0, Math.max(last + 8, text.length() - missing)));
    assertThatThrownBy(() -> SampleRuns.open(file))
        .hasMessageContainingAll("dump.run", "cut off", "--frames :-1");
    assertThat(
            ParticleRun.open(
                    file.toString(), ReadOptions.defaults().withFrames(FrameRange.parse(":-1")))
                .frames())
        .isEqualTo(15);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "ATOMS\\n18|ATOMS\\n17|does not match",
        "ATOMS\\n18|ATOMS\\n19|18 rows for 19",
        "id xu yu zu|id xu yu|4 values for 3",
        "id xu yu zu|id a b c|no coordinates"
      })
  void faultsAreNamed(String from, String to, String cause) throws IOException {
    String text =
        Files.readString(DUMPS.resolve("unwrapped.lammpstrj"))
            .replace(from.replace("\\n", "\n"), to.replace("\\n", "\n"));
    assertThatThrownBy(() -> SampleRuns.open(SampleRuns.write(folder.resolve("bad.dump"), text)))
        .hasMessageContainingAll("bad.dump", cause);
  }
}
