package org.onlydense.workflow.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.onlydense.workflow.output.Cubes.FAST;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.onlydense.plugin.Cli;

/** A solver may still be writing while its run is fitted. */
class ChangingInputTest {
  @TempDir Path folder;

  private interface Change {
    void make() throws IOException;
  }

  /** Makes a change when the command first reports a stage. */
  private Cli during(String line, Change change) {
    return Cli.run(
        folder,
        line,
        new ByteArrayOutputStream() {
          private boolean made;

          @Override
          public synchronized void write(byte[] bytes, int from, int count) {
            super.write(bytes, from, count);
            // A run that is yet to be opened may still change.
            if (!made
                && toString(StandardCharsets.UTF_8)
                    .replace("Opening the runs...", "")
                    .contains("...")) {
              made = true;
              try {
                change.make();
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
            }
          }
        });
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "fit r2 --out m.odm" + FAST,
        "fit s.csv --out m.odm" + FAST,
        "convert r2 --out tidy",
        "measure r2 --json"
      })
  void aFrameThatIsRewrittenIsRefused(String line) throws IOException {
    for (int r = 1; r <= 3; r++) {
      Cubes.write(folder.resolve("r" + r), r, 6);
    }
    Files.writeString(folder.resolve("s.csv"), "input,speed\nr1,1\nr2,2\nr3,3\n");
    Cli result =
        during(
            line,
            () ->
                Files.writeString(
                    folder.resolve("r2/p_4.csv"), Cubes.HEADER + Cubes.rows(4, 2.25)));
    assertThat(result.code()).isEqualTo(2);
    assertThat(result.err()).contains("p_4.csv: changed while it was being read");
    assertThat(folder.resolve("m.odm")).doesNotExist();
    assertThat(folder.resolve("tidy/run.pvd")).doesNotExist();
  }

  @Test
  void framesMayBeAdded() throws IOException {
    Path run = folder.resolve("run");
    Cubes.write(run, 1, 7);
    Cubes.index(run, 7);
    Change more =
        () -> {
          Files.writeString(run.resolve("p_6.csv"), Cubes.HEADER + Cubes.rows(6, 1) + "\n");
          Cubes.index(run, 8);
        };
    assertThat(during("fit run --frames :-1 --out m.odm" + FAST, more).code()).isZero();

    Path table =
        Files.writeString(
            folder.resolve("all.csv"),
            Cubes.HEADER
                + IntStream.range(0, 20)
                    .mapToObj(j -> Cubes.rows(j, 1))
                    .collect(Collectors.joining()));
    Change appended = () -> Files.writeString(table, Cubes.rows(20, 1), StandardOpenOption.APPEND);
    assertThat(during("fit all.csv --out m.odm" + FAST, appended).code()).isZero();
  }
}
