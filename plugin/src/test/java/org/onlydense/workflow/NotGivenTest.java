package org.onlydense.workflow;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.onlydense.io.NotGiven;
import org.onlydense.io.ParticleRun;
import org.onlydense.io.ReadOptions;
import org.onlydense.plugin.cli.Console;
import org.onlydense.plugin.cli.Dispatcher;
import org.onlydense.plugin.commands.ConvertCommand;
import org.onlydense.plugin.commands.FitCommand;
import org.onlydense.plugin.commands.ReconstructCommand;

/** Frames that we write read back without what their source did not give. */
class NotGivenTest {
  @TempDir Path folder;

  private void run(String... words) {
    var text = new ByteArrayOutputStream();
    var stream = new PrintStream(text);
    int status =
        new Dispatcher(List.of(new ConvertCommand(), new FitCommand(), new ReconstructCommand()))
            .run(List.of(words), folder, new Console(stream, stream, false));
    assertThat(status).as(text.toString(StandardCharsets.UTF_8)).isZero();
  }

  private Set<NotGiven> lacks(String input) {
    try (ParticleRun run =
        ParticleRun.open(folder.resolve(input).toString(), ReadOptions.defaults())) {
      return NotGiven.of(run);
    }
  }

  @Test
  void frameNumbersAndMissingMassesStayUnknown() throws IOException {
    Path input = Files.createDirectory(folder.resolve("in"));
    for (int step = 0; step < 8; step++) {
      var ball = new StringBuilder("x,y,z,mass\n");
      var plate = new StringBuilder("x,y,z\n");
      for (int i = 0; i < 40; i++) {
        ball.append(i + "," + 0.1 * step + ",0,2\n");
        plate.append(i + "," + 0.05 * step + ",9\n");
      }
      Files.writeString(input.resolve("ball_" + step + ".csv"), ball);
      Files.writeString(input.resolve("plate_" + step + ".csv"), plate);
    }
    run("convert", "in", "--out", "converted");
    run("fit", "in", "--out", "model.odm");
    run("reconstruct", "model.odm", "--out", "modelled");
    for (String series : List.of("in", "converted", "modelled")) {
      assertThat(lacks(series)).as(series).containsExactly(NotGiven.TIME, NotGiven.SOME_MASSES);
    }
    run("convert", "converted", "--out", "timed", "--dt", "0.5");
    assertThat(lacks("timed")).containsExactly(NotGiven.SOME_MASSES);
  }
}
