package org.onlydense.workflow.limit;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.onlydense.plugin.Cli;
import org.onlydense.rom.data.Progress;
import org.onlydense.workflow.LimitRequest;
import org.onlydense.workflow.LimitResult;
import org.onlydense.workflow.Scope;
import org.onlydense.workflow.StudySource;
import org.onlydense.workflow.Value;
import org.onlydense.workflow.Workflow;

/** Questions to a study's table, and the cache of its runs' measurements. */
class DirectQuestionsTest {
  private static final long ROOMY = 1 << 24;

  @TempDir Path folder;
  private Path study;
  private Path cache;

  @BeforeEach
  void write() throws IOException {
    study = Plugs.study(folder, 10);
    cache = folder.resolve("cache");
  }

  private static List<Value> limit(StudySource source) {
    return Workflow.limit(
            LimitRequest.of(source, "body1.perforated", "thickness")
                .scope(Scope.all().set("speed", 5000).set("angle", 20)),
            Progress.SILENT)
        .points()
        .stream()
        .map(LimitResult.Point::value)
        .toList();
  }

  private List<Value> cached(long bytes) {
    return limit(StudySource.of(study).cache(cache, bytes));
  }

  private List<Value> afresh() {
    return limit(StudySource.of(study).noCache());
  }

  private List<Path> entries() throws IOException {
    try (Stream<Path> files = Files.walk(cache)) {
      return files.filter(Files::isRegularFile).sorted().toList();
    }
  }

  @Test
  void theTableAnswersAsItsModelDoes() throws IOException {
    Cli.succeed(folder, "fit study.csv --out study.odm --dynamics linear --plane x=8");
    for (String[] ask :
        new String[][] {
          {"limit %s --fails body1.failed --find thickness --over speed", "/points"},
          {"limit %s --fails plane1.mass>0 --find thickness --time 0.02", "/points"},
          {
            "optimize %s --minimize thickness --limit body2.speed<=900 --param speed=4000 --param angle=10",
            "/limits"
          },
          {"suggest %s --fails body1.failed --count 2", "/runs"},
          {
            "measure %s --param speed=5000 --param angle=9 --param thickness=2 --times last",
            "/fromRuns"
          }
        }) {
      JsonNode direct =
          Cli.succeed(folder, ask[0].formatted("study.csv") + " --plane x=8 --json")
              .json()
              .at(ask[1]);
      assertThat(direct)
          .as(ask[0])
          .isNotEmpty()
          .isEqualTo(
              Cli.succeed(folder, ask[0].formatted("study.odm") + " --json").json().at(ask[1]));
    }
  }

  @Test
  void onlyAChangedRunIsMeasuredAgainEvenIfItKeepsItsDates() throws IOException {
    List<Value> before = cached(ROOMY);
    List<Path> first = entries();
    List<Object> inodes = keys(first);
    assertThat(cached(ROOMY)).isEqualTo(before).isEqualTo(afresh());
    assertThat(keys(entries())).isEqualTo(inodes);

    Plugs.write(folder.resolve("other"), 5000, 0, 2.9);
    try (Stream<Path> files = Files.walk(folder.resolve("other"))) {
      for (Path file : files.filter(each -> each.toString().endsWith(".vtp")).toList()) {
        Path old = folder.resolve("run4").resolve(folder.resolve("other").relativize(file));
        FileTime date = Files.getLastModifiedTime(old);
        Files.write(old, Files.readAllBytes(file));
        Files.setLastModifiedTime(old, date);
      }
    }
    assertThat(cached(ROOMY)).isNotEqualTo(before).isEqualTo(afresh());
    assertThat(keys(first)).isEqualTo(inodes);
    assertThat(entries()).hasSize(first.size() + first.size() / 10);
  }

  /** An entry that is written again is another file. */
  private static List<Object> keys(List<Path> files) throws IOException {
    List<Object> keys = new ArrayList<>();
    for (Path file : files) {
      keys.add(Files.readAttributes(file, BasicFileAttributes.class).fileKey());
    }
    return keys;
  }

  @Test
  void aDamagedFullOrUnusableCacheChangesNoAnswer() throws IOException {
    List<Value> right = cached(ROOMY);
    List<Path> all = entries();
    for (int k = 0; k < all.size(); k++) {
      String text = Files.readString(all.get(k));
      Files.writeString(
          all.get(k),
          switch (k % 3) {
            case 0 -> text.substring(0, text.length() / 2);
            case 1 -> text.substring(0, 64) + text.substring(64).replace('1', '2');
            default -> Files.readString(all.get((k + 1) % all.size()));
          });
    }
    assertThat(cached(ROOMY)).isEqualTo(right);

    cache = folder.resolve("small");
    assertThat(cached(9000)).isEqualTo(right);
    assertThat(entries().stream().mapToLong(file -> file.toFile().length()).sum())
        .isBetween(1L, 9000L);

    cache = study;
    assertThat(cached(ROOMY)).isEqualTo(right);
  }
}
