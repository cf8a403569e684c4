package org.onlydense.workflow.export;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.onlydense.io.ArrayLabels;
import org.onlydense.io.DataArray;
import org.onlydense.io.Frame;
import org.onlydense.io.SeriesWriter;
import org.onlydense.io.WriteOptions;
import org.onlydense.plugin.Cli;

/** A model keeps what ParaView needs to follow particles and to name a tensor's components. */
class ModelLabelsTest {
  @TempDir Path folder;

  @Test
  void framesOfAModelHaveTheInputsLabels() throws IOException {
    var labels = new ArrayLabels("id", Map.of("stress", List.of("S13", "S23")));
    try (SeriesWriter writer =
        SeriesWriter.create(folder.resolve("in"), WriteOptions.defaults(), List.of())) {
      for (int step = 0; step < 8; step++) {
        double stretch = 1 + 0.01 * step;
        double[] values = IntStream.range(0, 60).mapToDouble(i -> i * stretch).toArray();
        List<DataArray> arrays =
            List.of(
                DataArray.of("id", 1, IntStream.range(0, 20).toArray()),
                DataArray.of("stress", 2, Arrays.copyOf(values, 40)));
        writer.add(
            step,
            Frame.of(DataArray.of("Points", 3, values), arrays, List.of()).withLabels(labels));
      }
      writer.commit();
    }
    Cli.succeed(folder, "fit in --fields stress --basis pod --dynamics linear --out m.odm");
    Cli.succeed(folder, "reconstruct m.odm --out out");
    assertThat(Files.readString(folder.resolve("out/run_0003.vtp"), StandardCharsets.ISO_8859_1))
        .contains("GlobalIds=\"id\"", "ComponentName0=\"S13\" ComponentName1=\"S23\"");
  }
}
