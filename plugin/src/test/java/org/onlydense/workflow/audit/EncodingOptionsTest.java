package org.onlydense.workflow.audit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.onlydense.plugin.Cli;

/** How observed frames are encoded must not choose another predictor of designs. */
class EncodingOptionsTest {
  @TempDir Path folder;

  private static Sheet vibrating(double w) {
    return Sheet.plain()
        .each(
            step -> {
              double t = step.time();
              step.put(
                  Sheet.array(
                      "Points",
                      3,
                      (i, c) ->
                          c == 0
                              ? i % 12
                              : c == 1 ? i / 12 + 0.2 * Math.sin(w * t) * Math.sin(i % 12) : 0));
              step.put(
                  Sheet.array(
                      "velocity",
                      3,
                      (i, c) -> c == 1 ? 0.2 * w * Math.cos(w * t) * Math.sin(i % 12) : 0));
            });
  }

  @Test
  void aStudyContinuesARunAlikeWithAnyOfThem() throws IOException {
    var table = new StringBuilder("input,w\n");
    for (int w : new int[] {2, 3, 5, 6, 7}) {
      vibrating(w).write(folder.resolve("r" + w));
      table.append("r" + w + "," + w + "\n");
    }
    Files.writeString(folder.resolve("s.csv"), table);
    vibrating(4).write(folder.resolve("new"));
    Cli.succeed(folder, "fit s.csv --out s.odm --basis pod");
    List<double[]> ends = new ArrayList<>();
    for (String option : List.of("", " --projection least-squares", " --points 40")) {
      Cli.succeed(
          folder,
          "forecast s.odm --param w=4 --from new --frames :4 --times 0.8 --out out" + option);
      ends.add(Sheet.read(folder.resolve("out"), 0).points().toDoubles());
    }
    assertThat(ends.get(1)).isEqualTo(ends.get(0)).isEqualTo(ends.get(2));
    assertThat(ends.get(0))
        .containsExactly(vibrating(4).steps.get(8).get("Points").toDoubles(), within(0.005));
  }
}
