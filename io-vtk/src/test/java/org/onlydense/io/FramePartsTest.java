package org.onlydense.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.onlydense.io.storage.Storage;

/** Parts of frames that have never been read whole, in a run too long to be checked on opening. */
class FramePartsTest {
  private static final int SIZE = 20_000;
  private static final int FRAMES = 140;
  private static final int ODD = 9;
  private static final List<String> VELOCITY = List.of("velocity");

  @TempDir static Path folder;
  private static Path index;

  private record Rows(float[] points, float[] velocity, int[] ids, float[] charges) {
    static Rows at(int step) {
      var rows = new Rows(new float[3 * SIZE], new float[3 * SIZE], new int[SIZE], new float[SIZE]);
      for (int i = 0; i < SIZE; i++) {
        int row = i / 200;
        rows.ids[i] = i + 5;
        rows.charges[i] = 1 + i % 7;
        rows.velocity[3 * i] = 0.01f + 1e-4f * row;
        rows.points[3 * i] = i % 200 + step * rows.velocity[3 * i];
        rows.points[3 * i + 1] = row;
      }
      return rows;
    }

    Frame frame() {
      return Frame.of(
          DataArray.of("Points", 3, points),
          List.of(
              DataArray.of("velocity", 3, velocity),
              DataArray.of("id", 1, ids),
              DataArray.of("charge", 1, charges)),
          List.of());
    }
  }

  @BeforeAll
  static void write() throws IOException {
    Frame[] frames =
        IntStream.range(0, FRAMES).mapToObj(j -> Rows.at(j).frame()).toArray(Frame[]::new);
    index = SampleRuns.save(folder.resolve("run"), WriteOptions.defaults(), frames);
  }

  /** Opens the run with one frame changed, which opening does not look at. */
  private static ParticleRun open(Consumer<Rows> change) throws IOException {
    Rows rows = Rows.at(ODD);
    change.accept(rows);
    Frame[] frames = new Frame[ODD + 1];
    Arrays.fill(frames, rows.frame());
    Path other = SampleRuns.save(folder.resolve("odd"), WriteOptions.defaults(), frames);
    Files.copy(frameFile(other), frameFile(index), StandardCopyOption.REPLACE_EXISTING);
    ParticleRun run = SampleRuns.open(index);
    assertThat(run.checkedFrames()).isLessThan(FRAMES / 4);
    return run;
  }

  private static Path frameFile(Path series) {
    return ParticleRun.filesOf(series.toString()).stream()
        .filter(file -> file.toString().endsWith(".vtp"))
        .sorted()
        .toList()
        .get(ODD);
  }

  private static FrameParts parts(ParticleRun run, int frame) {
    return run.parts(frame, VELOCITY, Map.of()).orElseThrow();
  }

  @Test
  void rangesHoldWhatTheWholeFrameDoes() throws IOException {
    try (ParticleRun run = open(rows -> {})) {
      int[] ranges = {3, 10, 10, 11, 7000, 19_000, SIZE - 1, SIZE};
      List<float[]> found = List.of(new float[3 * 12_009], new float[3 * 12_009]);
      parts(run, ODD).read(ranges, found);
      assertThat(IntStream.range(0, FRAMES)).allMatch(j -> parts(run, j).confirms(0, SIZE));
      ParticleState whole = run.read(ODD, VELOCITY);
      assertThat(List.of(whole.displacement(), whole.field("velocity")))
          .map(values -> Storage.ranges(values, 3, ranges, new float[3 * 12_009]))
          .containsExactlyElementsOf(found);
    }
  }

  @Test
  void swappedIdsAreNotConfirmed() throws IOException {
    Consumer<Rows> swap =
        rows -> {
          rows.ids[12_000] += 7;
          rows.ids[12_007] -= 7;
        };
    try (ParticleRun run = open(swap)) {
      assertThat(parts(run, ODD).confirms(0, 12_000)).isTrue();
      assertThat(parts(run, ODD).confirms(12_000, 12_001)).isFalse();
      run.read(ODD, VELOCITY);
      assertThat(run.parts(ODD, VELOCITY, Map.of())).isEmpty();
    }
  }

  @Test
  void aConstantThatChangesIsNotConfirmed() throws IOException {
    try (ParticleRun run = open(rows -> rows.charges[15_000] = 0)) {
      assertThat(parts(run, ODD).confirms(14_000, 16_000)).isFalse();
      run.read(ODD, VELOCITY);
      assertThat(run.notes()).anyMatch(note -> note.contains("'charge' changes"));
    }
  }

  @Test
  void aJumpIsNotConfirmedAndIsThenNamed() throws IOException {
    var random = new Random(1);
    Consumer<Rows> scatter =
        rows -> IntStream.range(0, SIZE).forEach(i -> rows.points[3 * i] = random.nextInt(200));
    try (ParticleRun run = open(scatter)) {
      assertThat(parts(run, ODD - 1).confirms(0, SIZE)).isTrue();
      assertThat(parts(run, ODD).confirms(0, SIZE)).isFalse();
      assertThatThrownBy(() -> IntStream.range(0, FRAMES).forEach(j -> run.read(j, VELOCITY)))
          .hasMessageContaining(frameFile(index).getFileName().toString());
    }
  }
}
