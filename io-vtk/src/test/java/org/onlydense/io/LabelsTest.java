package org.onlydense.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What is written keeps the ids as VTK's GlobalIds, and the names of components. */
class LabelsTest {
  private static final List<String> NAMES = List.of("S 11", "", "<13>");
  private static final long LARGE = 1L << 40;

  @TempDir Path folder;

  private Path save(WriteOptions.Format format) throws IOException {
    Path input =
        SampleRuns.series(
            folder.resolve("in"),
            2,
            step -> {
              int[] rows = SampleRuns.shuffled(step);
              return SampleRuns.frame(
                  step,
                  rows,
                  SampleRuns.array("id", "UInt64", 1, rows, i -> LARGE + i),
                  SampleRuns.array("stress", "Float32", 3, rows, i -> "1 2 3")
                      .replace(
                          "format", "ComponentName0='S 11' ComponentName2='&lt;13&gt;' format"));
            });
    try (ParticleRun run = SampleRuns.open(input)) {
      return SampleRuns.save(
          folder.resolve("out"),
          new WriteOptions(format, WriteOptions.Compression.NONE),
          run.raw(0),
          run.raw(1));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "VTP, vtp, GlobalIds=\"id\"",
    "VTU, vtu, GlobalIds=\"id\"",
    "VTK, vtk, GLOBAL_IDS id"
  })
  void bothSurviveInOurReaderAndInVtks(WriteOptions.Format format, String extension, String mark)
      throws IOException {
    String index = save(format).toString();
    assertThat(
            Files.readString(
                folder.resolve("out/run_0001." + extension), StandardCharsets.ISO_8859_1))
        .contains(mark);
    for (ReadOptions.Reader reader : List.of(ReadOptions.Reader.BUILTIN, ReadOptions.Reader.VTK)) {
      try (ParticleRun run = ParticleRun.open(index, ReadOptions.defaults().withReader(reader))) {
        assertThat(run.labels()).isEqualTo(new ArrayLabels("id", Map.of("stress", NAMES)));
        assertThat(run.ids()).startsWith(LARGE, LARGE + 1);
      }
      SampleRuns.needVtk();
    }
  }

  @Test
  void theXdmfIndexCallsLargeIdsSigned() throws IOException {
    assertThat(Files.readString(save(WriteOptions.Format.VTKHDF).resolveSibling("run.xdmf2")))
        .contains("Name=\"id\" AttributeType=\"GlobalID\"")
        .doesNotContain("UInt");
  }

  @Test
  void idsThatEachBodyCountsAnewAreNotGlobal() {
    int[] rows = SampleRuns.all();
    for (int step = 0; step < 3; step++) {
      double time = step;
      SampleRuns.write(
          folder.resolve("ball_" + step + ".vtp"),
          SampleRuns.vtp(rows, i -> SampleRuns.position(i, time), SampleRuns.ids(rows)));
      SampleRuns.write(
          folder.resolve("plate_" + step + ".vtp"),
          SampleRuns.vtp(rows, i -> i + " 50 0", SampleRuns.ids(rows)));
    }
    assertThat(SampleRuns.open(folder).labels().id()).isNull();
  }
}
