package org.onlydense.workflow.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.onlydense.io.Frame;
import org.onlydense.io.ParticleRun;
import org.onlydense.io.ReadOptions;
import org.onlydense.plugin.Cli;

/** A periodic run with a faint field, from its table through a model and back to files. */
class NormalizationTest {
  private static final int SIZE = 60;
  private static final double DT = 0.05;

  @TempDir Path folder;

  private static double unwrapped(int i, double time) {
    return 0.013 + i % 10 / 10.0 + (1.01 + Math.floor(i / 10.0) / 7) * time;
  }

  private static double density(int i, double time) {
    return 1000 + 1e-4 * Math.sin(3 * time) * i / SIZE;
  }

  @BeforeEach
  void fit() throws IOException {
    var table = new StringBuilder("time,id,x,y,rho\n");
    for (int step = 0; step < 40; step++) {
      for (int i = 0; i < SIZE; i++) {
        double time = step * DT;
        table.append(
            time
                + ","
                + i
                + ","
                + unwrapped(i, time) % 1
                + ","
                + Math.floor(i / 10.0) / 10
                + ","
                + density(i, time)
                + "\n");
      }
    }
    Files.writeString(folder.resolve("run.csv"), table);
    Cli fit =
        Cli.succeed(
            folder,
            "fit run.csv --frames :30 --fields rho --basis pod --dynamics linear --out m.odm");
    assertThat(fit.err()).contains("periodic along x with period 1,");
  }

  private void assertLastFrame(String series, double time) {
    try (ParticleRun run =
        ParticleRun.examine(folder.resolve(series).toString(), ReadOptions.defaults())) {
      Frame frame = run.raw(run.frames() - 1);
      for (int i = 0; i < SIZE; i++) {
        assertThat(frame.points().getDouble(3 * i)).isCloseTo(unwrapped(i, time) % 1, within(1e-4));
        assertThat(frame.pointArray("displacement").orElseThrow().getDouble(3 * i))
            .isCloseTo(unwrapped(i, time) - unwrapped(i, 0), within(1e-4));
        assertThat(frame.pointArray("rho").orElseThrow().getDouble(i))
            .isCloseTo(density(i, time), within(1e-8));
      }
    }
  }

  @Test
  void outputIsWrappedAndKeepsTheSmallSignal() {
    Cli.succeed(folder, "reconstruct m.odm --out own");
    assertLastFrame("own", 29 * DT);
  }

  @Test
  void laterFramesAreUnwrappedAsTheModelIs() {
    Cli.succeed(folder, "reconstruct m.odm --from run.csv --frames 34: --out later");
    assertLastFrame("later", 39 * DT);
  }

  @Test
  void thePeriodOptionTakesLengthsAndRanges() throws IOException {
    for (String period : List.of("1,0,0", "x=1", "x=0:1")) {
      assertThat(
              Cli.succeed(folder, "inspect run.csv --json --period " + period)
                  .json()
                  .get("periods")
                  .toString())
          .isEqualTo("[1.0,0.0,0.0]");
    }
    for (String period : List.of("-1", "w=1", "x=1,x=2", "1,2,3,4", "x=2:1", "NaN")) {
      assertThat(Cli.run(folder, "inspect run.csv --period=" + period).err())
          .contains("--period takes");
    }
  }
}
