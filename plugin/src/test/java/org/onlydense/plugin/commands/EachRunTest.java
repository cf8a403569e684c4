package org.onlydense.plugin.commands;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.onlydense.io.JsonFiles;
import org.onlydense.plugin.Cli;
import org.onlydense.rom.Model;

class EachRunTest {
  private static final String FIT =
      "batch --each runs/* %sfit --basis pod --dynamics linear --out night";
  @TempDir Path folder;

  /** Writes a run whose frames are a minute apart, and whose last is so many minutes old. */
  private List<Path> write(String name, int minutes) throws IOException {
    Path run = folder.resolve("runs/" + name);
    Runs.write(run, 6, 10, 1);
    List<Path> files;
    try (Stream<Path> all = Files.list(run)) {
      files = all.filter(file -> file.toString().endsWith(".vtp")).sorted().toList();
    }
    Files.delete(run.resolve("run.pvd"));
    for (int j = 0; j < files.size(); j++) {
      date(files.get(j), minutes + 9 - j);
    }
    return files;
  }

  private static void date(Path file, int minutes) throws IOException {
    Files.setLastModifiedTime(file, FileTime.from(Instant.now().minusSeconds(60L * minutes)));
  }

  private static void cut(Path file, int bytes) throws IOException {
    FileTime date = Files.getLastModifiedTime(file);
    Files.write(file, Arrays.copyOf(Files.readAllBytes(file), bytes));
    Files.setLastModifiedTime(file, date);
  }

  private List<String> column(String name) throws IOException {
    return JsonFiles.read(folder.resolve("night/summary.json"))
        .get("runs")
        .valueStream()
        .map(row -> row.get(name).toString().replace("\"", ""))
        .toList();
  }

  @Test
  void aRunIsDoneFailedOrDeferredAndDamageIsSkippedOnRequest() throws IOException {
    write("a", 30);
    cut(write("b", 30).get(4), 900);
    write("c", 1);
    cut(write("d", 10).get(9), 900);
    List<Path> died = write("e", 600);
    cut(died.get(9), 0);
    Cli first = Cli.run(folder, FIT.formatted(""));
    assertThat(first.code()).as(first.err()).isEqualTo(2);
    assertThat(column("status"))
        .containsExactly("done", "failed", "deferred", "deferred", "failed");
    assertThat(column("reason").get(1)).contains("0004.vtp");
    assertThat(first.out()).contains("5 jobs: 1 done, 0 skipped, 2 deferred, 2 failed");
    assertThat(column("r2").get(0)).contains("displacement:0.99");
    for (int again = 0; again < 2; again++) {
      Cli next = Cli.succeed(folder, FIT.formatted("--skip-damaged "));
      assertThat(next.out())
          .contains(again == 0 ? "3 done" : "3 skipped", "b: skipped", "0004.vtp");
      assertThat(column("status")).containsExactly("done", "done", "deferred", "deferred", "done");
      assertThat(column("frames")).startsWith("10", "9", "10").endsWith("9");
      assertThat(column("skippedFrames").get(4)).contains("0009.vtp");
    }
    assertThat(Model.read(folder.resolve("night/b.odm")).runs().get(0).history().times())
        .containsExactly(0, 1, 2, 3, 5, 6, 7, 8, 9);
    assertThat(folder.resolve("night/summary.csv")).content().contains("c,deferred,10");
  }

  @Test
  void aRunThatHasHardlyBegunIsDeferredForAnHour() throws IOException {
    Files.createDirectories(folder.resolve("runs/a"));
    for (Path file : write("b", 0).subList(1, 10)) {
      Files.delete(file);
    }
    date(Files.createDirectories(folder.resolve("runs/c")), 61);
    Cli.run(folder, FIT.formatted(""));
    assertThat(column("status")).containsExactly("deferred", "deferred", "failed");
  }

  @Test
  void namesAreWhatTheWildcardsStandFor() throws IOException {
    Runs.write(folder.resolve("runs/x$1/out"), 6, 4, 1);
    Cli.succeed(
        folder,
        "batch --each runs/*/out/run.pvd --out night -- convert {} --out copies/{name}-copy");
    assertThat(folder.resolve("copies/x$1-copy/run.pvd")).exists();
    assertThat(column("frames")).containsExactly("4");
    assertThat(Cli.run(folder, "batch --each runs/*").err()).contains("needs a command");
    assertThat(Cli.run(folder, "batch --each none/* inspect").err())
        .contains("no file or folder matches");
    assertThat(Cli.run(folder, "batch --each runs/* runs/x$1").err()).contains("in quotes");
  }
}
