package org.onlydense.plugin.commands;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.onlydense.io.FileStamp;
import org.onlydense.io.JsonFiles;
import org.onlydense.plugin.Cli;
import org.onlydense.rom.Model;

/**
 * A block of 48 particles, a spacing apart, whose solver writes a table for each unit of time up to
 * 48.
 */
class FollowTest {
  private static final String FOLLOW =
      "follow run --until 48 --within 0.5 --out live --basis pod --holdout none";
  @TempDir Path folder;

  /** How far the block has come at a time. */
  private DoubleUnaryOperator way = time -> 0.3 * time;

  /** How fast the particles scatter along z from time 10 on. */
  private double scatter;

  private double unit = 1;
  private double wall = Double.NaN;

  private String frame(int time) {
    var text = new StringBuilder("time,id,material,x,y,z,vx,vy,vz\n");
    double speed = (way.applyAsDouble(time + 1e-4) - way.applyAsDouble(time)) / 1e-4;
    for (int i = 0; i < 48; i++) {
      text.append(
          "%d,%d,1,%s,%s,%s,%s,0,0\n"
              .formatted(
                  time,
                  i,
                  unit * (i % 3 + way.applyAsDouble(time)),
                  unit * (i / 3 % 4),
                  unit
                      * (Math.floorDiv(i, 12) + scatter * Math.max(0, time - 10) * Math.sin(i * i)),
                  unit * speed));
    }
    for (int i = 0; i < 128 && wall > 0; i++) {
      text.append(
          "%d,%d,2,%s,%d,%d,0,0,0\n"
              .formatted(time, 100 + i, wall + i % 2, i / 2 % 8 - 2, i / 16 - 2));
    }
    return text.toString();
  }

  private Path file(int time) {
    return folder.resolve("run/p_%02d.csv".formatted(time));
  }

  private void write(int first, int last) throws IOException {
    Files.createDirectories(folder.resolve("run"));
    for (int time = first; time <= last; time++) {
      Files.writeString(file(time), frame(time));
    }
  }

  private Cli look() {
    return Cli.run(folder, FOLLOW + " --once");
  }

  private void assertNotYet(String why) {
    Cli result = look();
    assertThat(result.code()).as(result.err()).isEqualTo(1);
    assertThat(result.out()).contains(why);
  }

  private double modelEnd() {
    return Model.read(folder.resolve("live/model.odm")).runs().get(0).history().end();
  }

  private JsonNode journal() {
    return JsonFiles.read(folder.resolve("live/follow.json"));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 1e-4})
  void itStopsOnEvidenceAndResumesWithoutFittingAgain(double length) throws IOException {
    unit = length;
    write(0, -1);
    assertNotYet("holds no");
    write(0, 8);
    assertNotYet("tested for long enough");
    FileStamp first = FileStamp.of(folder.resolve("live/earlier/9-frames.odm"));
    write(9, 11);
    assertNotYet("after 12 frames");
    assertThat(modelEnd()).isEqualTo(11);
    assertThat(FileStamp.of(folder.resolve("live/earlier/9-frames.odm"))).isEqualTo(first);
    assertThat(journal().at("/origins/0/misses")).isNotEmpty();
    write(12, 26);
    assertThat(look().out()).contains("Stop, at time 26", "46%");
    assertThat(modelEnd()).isEqualTo(26);
    assertThat(look().code()).isZero();
  }

  @Test
  void aRunThatKeepsChangingIsFollowedToItsEnd() throws IOException {
    way = time -> 0.3 * time + 2 * Math.sin(time * time / 150);
    write(0, 30);
    assertNotYet("the rest is known to");
    assertThat(journal().get("estimate").asDouble()).isGreaterThan(0.5);
    write(31, 48);
    assertThat(Cli.succeed(folder, FOLLOW).out()).contains("reached the end", " 0%");
    assertThat(modelEnd()).isEqualTo(48);
  }

  @Test
  void anEarlyForecastIsScoredOnShapesThatItsBasisLacks() throws IOException {
    scatter = 0.1;
    way = time -> 0.01 * time;
    for (int last : new int[] {8, 22, 26}) {
      write(last == 8 ? 0 : last == 22 ? 9 : 23, last);
      assertThat(look().err()).doesNotContain("onlydense: ");
    }
    JsonNode misses = journal().at("/origins/0/misses");
    double rms =
        Math.sqrt(IntStream.range(0, 48).mapToDouble(i -> Math.pow(Math.sin(i * i), 2)).sum() / 48);
    assertThat(misses.get(misses.size() - 1).get("spacings").asDouble())
        .isCloseTo(1.6 * rms, within(1e-3));
  }

  @Test
  void itNeverStopsBeforeAnImpactThoughEveryForecastWasExact() throws IOException {
    wall = 15;
    write(0, 34);
    assertNotYet("impact");
    assertThat(Cli.run(folder, FOLLOW.replace("live", "named") + " --once --dynamics kernel").out())
        .contains("Not yet", "impact");
    // A wall that is not reached by the end is no reason to go on.
    assertThat(Cli.run(folder, FOLLOW.replace("48", "36") + " --once").code()).isZero();
  }

  @Test
  void norBeforeASecondImpactOnAWallThatHasBeenTouched() throws IOException {
    wall = 3;
    // The block leaves the wall, and a steady force brings it back at time 44.
    way = time -> time * (time - 44) / 60;
    write(0, 32);
    assertNotYet("impact");
  }

  @Test
  void framesThatAnEarlierJobLeftDoNotCount() throws IOException {
    write(0, 48);
    for (int time = 0; time <= 48; time++) {
      Files.setLastModifiedTime(file(time), FileTime.from(Instant.now().minusSeconds(3600 - time)));
    }
    write(0, 8);
    assertNotYet("after 9 frames");
  }

  @Test
  void frequentLooksKeepTheirEvidence() throws IOException {
    for (int last : new int[] {13, 15, 17, 19, 21}) {
      write(last == 13 ? 0 : last - 1, last);
      assertNotYet("tested for long enough");
      assertThat(modelEnd()).isEqualTo(last);
    }
    write(22, 25);
    assertThat(look().out()).startsWith("Stop");
    assertThat(journal().get("origins")).hasSize(2);
    assertThat(folder.resolve("live/earlier/22-frames.odm")).doesNotExist();
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "time,id,mat", "row", "cell"})
  void aHalfWrittenFrameIsWaitedFor(String cut) throws IOException {
    write(0, 8);
    String whole = frame(9);
    int middle = whole.indexOf("\n9,30,") + 1;
    Files.writeString(
        file(9),
        cut.equals("row")
            ? whole.substring(0, middle)
            : cut.equals("cell") ? whole.substring(0, middle + 9) : cut);
    assertNotYet("after 9 frames");
    write(9, 9);
    assertNotYet("after 10 frames");
  }

  @Test
  void aRestartVoidsTheFramesThatItHasNotWrittenAgain() throws IOException {
    write(0, 26);
    assertThat(look().code()).isZero();
    way = time -> 0.3 * time - Math.pow(Math.max(0, time - 4), 3) / 500;
    write(4, 8);
    Files.writeString(file(9), frame(9).substring(0, frame(9).indexOf("\n9,30,") + 1));
    assertNotYet("after 9 frames");
    assertThat(modelEnd()).isEqualTo(8);
    write(9, 27);
    assertNotYet("after 28 frames");
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.02, 0.6})
  void aHalfWrittenIndexIsWaitedFor(double share) throws IOException {
    Runs.write(folder.resolve("run"), 6, 4, 1);
    Path index = folder.resolve("run/run.pvd");
    String whole = Files.readString(index);
    Files.writeString(index, whole.substring(0, (int) (share * whole.length())));
    Cli result = Cli.run(folder, FOLLOW.replace(" run ", " run/run.pvd ") + " --once");
    assertThat(result.out()).as(result.err()).startsWith("Not yet");
  }

  @Test
  void itWaitsForASolverThatIsStillWriting() throws Exception {
    write(0, 2);
    var following = CompletableFuture.supplyAsync(() -> Cli.run(folder, FOLLOW));
    while (!Files.exists(folder.resolve("live/follow.json")) && !following.isDone()) {
      Thread.sleep(10);
    }
    assertThat(following).isNotDone();
    write(3, 30);
    assertThat(following.get().out()).as(following.get().err()).startsWith("Stop");
  }

  @Test
  void aVerdictIsAwaitedAndNoShotHasNone() throws IOException {
    write(0, 30);
    assertThat(
            Cli.run(folder, "follow run --until 48 --settled --once --out live --basis pod").out())
        .contains("Not yet", "no shot");
    String shot =
        "follow EXAMPLE --until 1e-5 --settled --once --out shot --basis pod --modes 2 --holdout none --dynamics linear";
    assertThat(Cli.succeed(folder, shot).out()).contains("is perforated");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "none --until 9 --within 1|no such file",
        "run --until 9|--within",
        "run --within 1|--until",
        "run --until -1 --within 1|cannot end at",
        "run --until 9 --within 1 --id nope|nope",
        "run --until 9 --within 1 --settled|not both",
        "m.odm --until 9 --within 1|one run"
      })
  void badRequestsAreRefused(String line, String why) throws IOException {
    write(0, 8);
    Cli result = Cli.run(folder, "follow " + line + " --once --out live");
    assertThat(result.code()).isEqualTo(2);
    assertThat(result.err()).contains(why);
  }
}
