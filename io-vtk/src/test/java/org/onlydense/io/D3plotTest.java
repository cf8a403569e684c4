package org.onlydense.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The families of make_solvers.py: SPH particles above two bricks, beside a shell without mass. */
class D3plotTest {
  @TempDir Path folder;

  private Path copy() throws IOException {
    return SampleRuns.copy("d3plot-single", folder).resolve("d3plot");
  }

  private static void set(Path file, int word, int value) throws IOException {
    byte[] bytes = Files.readAllBytes(file);
    ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).putInt(4 * word, value);
    Files.write(file, bytes);
  }

  @ParameterizedTest
  @ValueSource(strings = {"d3plot-single", "d3plot-double"})
  void readsNodesPartsMassesAndDeletion(String family) {
    try (ParticleRun run = SampleRuns.open(SampleRuns.FIXTURES.resolve(family))) {
      assertThat(run.times()).containsExactly(0, 0.5, 1);
      assertThat(run.files()).hasSize(3);
      assertThat(run.ids()).containsExactly(LongStream.rangeClosed(101, 115).toArray());
      assertThat(run.bodyNames()).containsExactlyInAnyOrder("material 30", "material 7");
      assertThat(run.raw(0).pointArray(run.massName()).orElseThrow().toDoubles())
          .containsExactly(1, 2, 1, 1, 2, 1, 1, 2, 1, 1, 2, 1, 0.5, 0.5, 0.5);
      ParticleState middle = run.read(1, List.of("Velocity", "Pressure"));
      assertThat(middle.absent().isEmpty()).isTrue();
      assertThat(middle.field("Pressure")).endsWith(0, 10, 11, 12);
      assertThat(middle.field("Velocity")).startsWith(0, -1, 0.5f).endsWith(0, 0, -2);
      assertThat(middle.displacement()).startsWith(0, -0.5f, 0.25f).endsWith(0, 0, -1);
      assertThat(run.read(2, List.of()).absent().stream()).containsExactly(2, 5, 8, 11, 12);
      assertThat(run.notes()).anyMatch(note -> note.contains("part 9 are left out"));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "11, 4, FILETYPE",
    "15, 7, rigid roads",
    "23, -2, 10-node",
    "47, 1, ALE",
    "54, 1, airbag",
    "51, 76893465, FEMZIP",
    "56, 10, IDTDT",
    "66, 1, 27-node",
    "57, -1, extra control words",
    "128, 12, SPH flags",
    "27, 8, no whole number of the states",
    "16, 400000, cut off",
    "196, 99, names node 99"
  })
  void refusesByNameWhatItDoesNotRead(int word, int value, String cause) throws IOException {
    Path file = copy();
    set(file, word, value);
    assertThatThrownBy(() -> SampleRuns.open(file))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("d3plot", cause);
  }

  @Test
  void aStateThatIsStillBeingWrittenCanBeLeftOut() throws IOException {
    Path last = copy().resolveSibling("d3plot100");
    Files.write(last, Arrays.copyOf(Files.readAllBytes(last), 400));
    assertThatThrownBy(() -> SampleRuns.open(folder))
        .hasMessageContainingAll("d3plot100", "cut off", "--frames :-1");
    assertThatThrownBy(() -> SampleRuns.open(last)).hasMessageContaining("give its first file");
  }

  @Test
  void aStateThatIsZerosAfterItsStartIsUnfinished() throws IOException {
    Path last = copy().resolveSibling("d3plot100");
    byte[] bytes = Files.readAllBytes(last);
    Files.write(last, Arrays.copyOf(Arrays.copyOf(bytes, 400), bytes.length));
    assertThatThrownBy(() -> SampleRuns.open(folder))
        .hasMessageContainingAll("d3plot100", "cut off", "--frames :-1");
  }

  @Test
  void aFamilyOfAnotherNameIsKnownByItsControlWords() throws IOException {
    copy();
    for (String number : List.of("", "99", "100")) {
      Files.move(folder.resolve("d3plot" + number), folder.resolve("job.ptf" + number));
    }
    for (Path input : List.of(folder, folder.resolve("job.ptf"))) {
      assertThat(SampleRuns.open(input).files()).hasSize(3);
    }
    assertThatThrownBy(() -> SampleRuns.open(folder.resolve("job.ptf99")))
        .hasMessageContaining("give its first file");
  }

  /** With one particle and so many nodes, the geometry ends a word before the second block does. */
  @Test
  void aFirstTimeOfZeroIsNoPadding() throws IOException {
    int nodes = 315;
    var words = ByteBuffer.allocate(4 * 512 * 8).order(ByteOrder.LITTLE_ENDIAN);
    Map.of(11, 1, 15, 4, 16, nodes, 17, 6, 20, 1, 37, 1, 51, 1)
        .forEach((word, value) -> words.putInt(4 * word, value));
    words
        .position(4 * 64)
        .putInt(11)
        .position(4 * (64 + 11 + 3 * nodes))
        .putInt(1)
        .putInt(1)
        .putFloat(-999999);
    assertThat(words.position() % 2048).isEqualTo(2044);
    for (int step = 0; step < 3; step++) {
      words
          .putFloat(step)
          .putFloat(5 + step)
          .position(words.position() + 4 * (3 * nodes - 1))
          .putFloat(1);
    }
    Files.write(folder.resolve("d3plot"), words.putFloat(-999999).array());
    assertThat(SampleRuns.open(folder).times()).containsExactly(0, 1, 2);
  }
}
