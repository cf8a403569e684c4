package org.onlydense.plugin.commands;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.onlydense.io.DataArray;
import org.onlydense.io.Frame;
import org.onlydense.io.SeriesWriter;
import org.onlydense.io.WriteOptions;
import org.onlydense.plugin.Cli;
import org.onlydense.rom.math.Vectors;

class LargeRunTest {
  private static final int SIDE = 250;
  private static final int FRAMES = 12;

  @TempDir Path folder;

  private static Frame frame(int j) {
    var random = new Random(j);
    double[] points =
        Vectors.join(
            IntStream.range(0, SIDE * SIDE)
                .mapToObj(i -> Runs.position(SIDE, i, j, 1))
                .toArray(double[][]::new));
    double[] pressure =
        IntStream.range(0, SIDE * SIDE)
            .mapToDouble(i -> 1e9 + 50 * Math.cos(1e-4 * i - 0.3 * j) + random.nextGaussian())
            .toArray();
    return Frame.of(
        DataArray.of("Points", 3, points),
        List.of(DataArray.of("pressure", 1, pressure)),
        List.of());
  }

  @Test
  void filesReadInBlocksGiveTheErrorsThatAreReported() throws IOException {
    var raw = new WriteOptions(WriteOptions.Format.VTP, WriteOptions.Compression.NONE);
    try (SeriesWriter writer = SeriesWriter.create(folder.resolve("run"), raw, List.of())) {
      for (int j = 0; j < FRAMES; j++) {
        writer.add(j, frame(j));
      }
      writer.commit();
    }
    Cli fit =
        Cli.succeed(
            folder,
            "fit run/run.pvd --out m.odm --basis pod --modes 3 --fields pressure --dynamics linear --holdout quarter");
    assertThat(fit.err()).contains("Making and scoring the modes");
    Cli.succeed(folder, "reconstruct m.odm --out again");

    double[] truth = frame(6).pointArray("pressure").orElseThrow().toDoubles();
    Frame again = Runs.frame(folder.resolve("again"), 6);
    double mse =
        Vectors.squaredDistance(truth, again.pointArray("pressure").orElseThrow().toDoubles())
            / truth.length;
    JsonNode stated =
        Cli.succeed(folder, "inspect m.odm --json").json().at("/reconstruction/pressure/frames/1");
    assertThat(stated.get("time").asDouble()).isEqualTo(6);
    assertThat(mse)
        .isCloseTo(stated.get("mse").asDouble(), withinPercentage(1))
        .isBetween(0.9, 1.5);
    assertThat(
            Vectors.squaredDistance(frame(6).points().toDoubles(), again.points().toDoubles())
                / truth.length)
        .isLessThan(1e-9);
  }
}
