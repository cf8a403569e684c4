package org.onlydense.rom.archive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.onlydense.rom.math.Vectors;

class ArchiveTest {
  @Property(tries = 100, seed = "3")
  void roundingErrsByAtMostHalfAStep(
      @ForAll int[] wholes, @ForAll @DoubleRange(min = 0.01, max = 100) double step) {
    float[] values = Vectors.toFloats(Arrays.stream(wholes).mapToDouble(x -> x / 7.0).toArray());
    Section section = Section.empty();
    Quantized.of(values, step).write(section);
    float[] back = Quantized.read(section, values.length).values();
    for (int i = 0; i < values.length; i++) {
      assertThat((double) back[i])
          .isCloseTo(values[i], within(step / 2 + Math.ulp(values[i]) + Math.ulp(back[i])));
    }
  }

  @Property(tries = 30, seed = "4")
  void arraysAndTextComeBackExactly(
      @ForAll byte[] bytes, @ForAll int[] ints, @ForAll double[] doubles, @ForAll String text)
      throws IOException {
    Path file = Files.createTempFile("archive", ".zip");
    Section root = Section.empty().put("text", text).putArray("bytes", bytes);
    root.append("list").putArray("ints", ints).putArray("doubles", doubles);
    ArchiveWriter.write(root, file);
    Section back = ArchiveReader.read(file, manifest -> {});
    Files.delete(file);
    assertThat(back.text("text")).isEqualTo(text);
    assertThat(back.array("bytes", byte[].class)).isEqualTo(bytes);
    assertThat(back.list("list").get(0).array("ints", int[].class)).isEqualTo(ints);
    assertThat(back.list("list").get(0).array("doubles", double[].class)).isEqualTo(doubles);
  }

  @Test
  void failedWriteKeepsTheOldFileAndLeavesNothingElse(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("model.odm"), "old");
    Files.writeString(folder.resolve(".model.odm.of-a-killed-job.part"), "half");
    AtomicFile.Content failing =
        stream -> {
          stream.write(new byte[1 << 20]);
          throw new IOException("No space left on device");
        };
    assertThatThrownBy(() -> AtomicFile.write(file, failing))
        .hasMessageContainingAll("model.odm", "No space");
    assertThat(file).hasContent("old");
    assertThat(folder.toFile().list()).containsExactly("model.odm");
  }

  @Property(tries = 40, seed = "5")
  void positionsComeBackToTheLastBit(@ForAll long seed, @ForAll boolean single) {
    var random = new Random(seed);
    double[] positions =
        random
            .doubles(3 * 500)
            .map(x -> Math.scalb(x - 0.5, random.nextInt(-60, 60)))
            .map(x -> single ? (float) x : x)
            .toArray();
    positions[4] = -0.0;
    Section section = Section.empty();
    PackedPositions.write(positions, section);
    assertThat(Arrays.equals(PackedPositions.read(section, 500), positions)).isTrue();
  }

  @Test
  void idsThatCountUpTakeLittleRoomAndDeferredBytesWait(@TempDir Path folder) throws IOException {
    int[] ids = IntStream.range(0, 700_000).toArray();
    Path file = folder.resolve("ids.zip");
    ArchiveWriter.write(
        Section.empty()
            .putArray("ids", ids)
            .putArray("later", new DeferredBytes(2, () -> new byte[] {4, 2})),
        file);
    assertThat(Files.size(file)).isLessThan(40_000);
    Section back = ArchiveReader.read(file, manifest -> {});
    assertThat(back.array("ids", int[].class)).isEqualTo(ids);
    assertThat(back.array("later", DeferredBytes.class).source().get()).containsExactly(4, 2);
  }

  @Test
  void aFileThatCannotStayOpenNeverGivesTheBytesOfItsSuccessor(@TempDir Path folder)
      throws IOException {
    Path file = folder.resolve("model.zip");
    ArchiveWriter.write(
        Section.empty().putArray("later", new DeferredBytes(2, () -> new byte[] {4, 2})), file);
    var later = ArchiveReader.read(file, manifest -> {}, false).array("later", DeferredBytes.class);
    assertThat(later.source().get()).containsExactly(4, 2);
    ArchiveWriter.write(
        Section.empty().putArray("later", new DeferredBytes(2, () -> new byte[] {4, 3})), file);
    assertThatThrownBy(later.source()::get).hasMessageContaining("model.zip: it has changed");
  }

  @Test
  void longListsComeBackFromArrays(@TempDir Path folder) throws IOException {
    int[] whole = IntStream.range(0, 1000).toArray();
    double[][] real = {new Random(1).doubles(1000).toArray(), {0.5}};
    Section root = Section.empty().put("a/b~", whole);
    root.append("list").put("real", real);
    ArchiveWriter.write(root, folder.resolve("lists.zip"));
    Section back =
        ArchiveReader.read(
            folder.resolve("lists.zip"),
            manifest -> assertThat(manifest.get("a/b~", int[].class)).isEmpty());
    assertThat(back.get("a/b~", int[].class)).isEqualTo(whole);
    assertThat(back.list("list").get(0).get("real", double[][].class)).isEqualTo(real);
  }

  @Test
  void whatCouldNotBeReadIsNotWritten(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("model.odm"), "old");
    assertThatThrownBy(
            () -> ArchiveWriter.write(Section.empty().put("text", "x".repeat(20_000_001)), file))
        .hasMessageContainingAll("model.odm", "could not be opened again");
    assertThat(file).hasContent("old");
  }
}
