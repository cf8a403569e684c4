package org.onlydense.workflow.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.onlydense.workflow.output.Cubes.BOUNDED;
import static org.onlydense.workflow.output.Cubes.FAST;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.onlydense.plugin.Cli;

/** What a second job may do to the files of the first, and what it makes of them. */
class RerunTest {
  @TempDir Path folder;

  @BeforeEach
  void simulate() throws IOException {
    Cubes.write(folder.resolve("raw"), 1, 6);
  }

  private void refused(String line, String message) {
    Cli result = Cli.run(folder, line);
    assertThat(result.code()).as(result.err()).isEqualTo(2);
    assertThat(result.err()).contains(message);
  }

  private double last(String input, String quantity) throws IOException {
    return Cli.succeed(folder, "measure " + input + " --times last --json")
        .json()
        .at("/quantities/" + quantity + "/0")
        .asDouble();
  }

  @Test
  void aSourceMayBeConvertedAgainInAnyFormAfterItMovesOrGrows() throws IOException {
    for (String how :
        List.of(
            "",
            " --format vtkhdf",
            " --sample 5 --frames 1::2 --format vtk",
            " --fields heat --dt 3",
            " --frames :2")) {
      Cli.succeed(folder, "convert raw --out tidy" + how);
    }
    Cubes.write(Files.move(folder.resolve("raw"), folder.resolve("moved")), 1, 9);
    assertThat(Cli.succeed(folder, "convert moved --out tidy").out()).contains("9 frames");
  }

  @Test
  void aSourceThatHasLostOrChangedAFrameIsAnother() throws IOException {
    Cli.succeed(folder, "convert raw --out tidy");
    Cubes.write(folder.resolve("raw"), 1, 9);
    Path frame = folder.resolve("raw/p_3.csv");
    Files.writeString(frame, Files.readString(frame).replace(String.valueOf(Math.sin(20)), "0"));
    refused("convert raw --out tidy", "does not hold them all");
    Files.delete(frame);
    refused("convert raw --out tidy", "does not hold them all");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          raw --fields all                                    | would have none
          raw --max-error 0.1%                                | would lack 'heat'
          raw --fields all --max-error displacement=1e-4      | no bound on 'velocity'
          raw --fields all --max-error 0.1%,heat=0.11%        | looser bound on 'heat'
          raw --fields all --max-error 0.1%,heat=0.003        | looser bound on 'heat'
          raw --fields all --max-error 0.1% --frames :5       | all the frames of raw
          other --fields all --max-error 0.01%                | all the frames of raw
          """)
  void aBoundedModelStaysIfTheNewOneHoldsLess(String how, String why) throws IOException {
    Cubes.write(folder.resolve("other"), 1.01, 6);
    Cli.succeed(folder, "fit raw --out m.odm" + BOUNDED);
    refused("fit " + how + " --out m.odm" + FAST, why);
  }

  @Test
  void aBoundedModelGivesWayToOneThatHoldsAsMuch() throws IOException {
    for (String bounds : List.of("0.1%", "0.1%", "0.1%,heat=0.001", "0.04%")) {
      Cli.succeed(folder, "fit raw --out m.odm --fields all --max-error " + bounds + FAST);
    }
    Cubes.write(folder.resolve("raw"), 1, 9);
    Cli.succeed(folder, "fit raw --out m.odm --fields all --max-error 0.04%" + FAST);
    for (int again = 0; again < 2; again++) {
      Cli.succeed(folder, "fit m.odm --out smaller.odm" + BOUNDED);
    }
  }

  @Test
  void aRunThatAStudyListsAsFailedIsAnInputToo() throws IOException {
    for (int r = 1; r <= 3; r++) {
      Cubes.write(folder.resolve("r" + r), r, 6);
    }
    Cli.succeed(folder, "fit raw --out dead.odm" + FAST);
    Files.writeString(
        folder.resolve("s.csv"), "input,speed,failed\nr1,1,\nr2,2,\nr3,3,\ndead.odm,4,yes\n");
    refused("fit s.csv --out dead.odm --overwrite" + FAST, "dead.odm: is an input");
  }

  @Test
  void aFolderThatIsYetToBeMadeHidesNothing() throws IOException {
    Files.writeString(folder.resolve("fragments.csv"), "sieve,grams\n");
    refused("measure raw --out new/..", "fragments.csv: was not written by OnlyDense");
  }

  @ParameterizedTest
  @CsvSource({"raw, raw", "raw, raw/out", "., .", "., out", "raw/*.csv, raw"})
  void ourOutputsDoNotStopARunFromBeingRead(String input, String out) throws IOException {
    Path away = Files.createDirectories(folder.resolve(".away"));
    Cubes.write(away.resolve("other"), 2, 4);
    Cubes.shots(away.resolve("shots.csv"), "speed");
    Cli.succeed(away, "fit other --out m.odm" + FAST);
    for (String job :
        List.of(
            "measure " + input + " --plane x=4",
            "limit .away/shots.csv --fails perforated --find speed",
            "run " + input + FAST,
            "forecast .away/m.odm",
            "convert .away/other",
            "convert .away/other --format vtk")) {
      Cli.succeed(folder, job + " --out " + out);
      assertThat(last(input, "total.centre.x")).as(job).isEqualTo(6);
    }
  }

  @Test
  void aConvertedRunIsTheRunOfItsFolderUntilASolverWritesThere() throws IOException {
    Cli.succeed(folder, "convert raw --out case/tidy");
    Cli.succeed(folder, "run case/tidy --out case/tidy" + FAST);
    Cli.succeed(folder, "forecast case/tidy/model.odm --out case");
    assertThat(last("case/tidy", "total.centre.x")).isEqualTo(6);
    assertThat(last("case", "total.centre.x")).isEqualTo(6);
    Cubes.write(folder.resolve("case/tidy/restart"), 2, 3);
    assertThat(last("case/tidy", "total.centre.x"))
        .isEqualTo(last("case/tidy/restart", "total.centre.x"))
        .isNotEqualTo(6);
  }

  @Test
  void aCopyOfOurTableDoesNotStopARunEither() throws IOException {
    Cli.succeed(folder, "measure raw --out numbers");
    Files.copy(folder.resolve("numbers/fragments.csv"), folder.resolve("raw/fragments.csv"));
    assertThat(last("raw", "total.centre.x")).isEqualTo(6);
  }

  @ParameterizedTest
  @ValueSource(strings = {"a/run.pvd", "a", "study.csv"})
  void aBatchNoticesFramesThatChangeUnderTheirIndex(String input) throws IOException {
    Cubes.write(folder.resolve("a"), 2, 6);
    Cubes.index(folder.resolve("a"), 6);
    Files.writeString(folder.resolve("study.csv"), "input,speed\nraw,1\na/run.pvd,2\n");
    Files.writeString(
        folder.resolve("jobs.json"), "[\"fit %s --out m.odm%s\"]".formatted(input, FAST));
    Cli.succeed(folder, "batch jobs.json");
    assertThat(Cli.succeed(folder, "batch jobs.json").out()).contains("1 skipped");
    Cubes.write(folder.resolve("a"), 2.5, 6);
    assertThat(Cli.succeed(folder, "batch jobs.json").out()).contains("1 done");
  }

  @Test
  void aBatchNeverSkipsACheck() throws IOException {
    Files.writeString(
        folder.resolve("jobs.json"),
        "[\"fit raw --out m.odm%s\", \"evaluate m.odm raw --strict\"]".formatted(BOUNDED));
    Cli.succeed(folder, "batch jobs.json");
    Cubes.write(folder.resolve("raw/restart"), 1, 2);
    Cli again = Cli.run(folder, "batch jobs.json");
    assertThat(again.code()).isEqualTo(1);
    assertThat(again.out()).contains("restart/p_0.csv", "1 skipped, 1 failed");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"restart/deep/p_7.csv", "p_6.csv.gz", ".old/p_0.csv", "deck.k", "out/model.odm"})
  void theStrictGateNamesEveryFileThatItDidNotRead(String name) throws IOException {
    Cli.succeed(folder, "fit raw --out m.odm" + BOUNDED);
    Cli.succeed(folder, "measure raw --out raw");
    Cli.succeed(folder, "forecast m.odm --out raw/later --format vtk");
    Cli.succeed(folder, "evaluate m.odm raw --strict --out raw");
    Path file = folder.resolve("raw").resolve(name);
    Files.createDirectories(file.getParent());
    Files.copy(folder.resolve("m.odm"), file);
    Cli result = Cli.run(folder, "evaluate m.odm raw --strict");
    assertThat(result.code()).isEqualTo(1);
    assertThat(result.out()).contains(name);
    assertThat(Cli.succeed(folder, "evaluate m.odm raw/p_*.csv --strict").out())
        .contains("Do not delete their folder", name.split("/", -1)[0]);
  }

  @Test
  void aBoundedModelMayBeFittedAgainOnAnotherClock() throws IOException {
    Files.createDirectories(folder.resolve("bare"));
    for (int j = 0; j < 6; j++) {
      Files.writeString(
          folder.resolve("bare/p_" + j + ".csv"),
          (Cubes.HEADER + Cubes.rows(j, 1)).replaceAll("(?m)^[^,\n]*,", ""));
    }
    Cli.succeed(folder, "fit bare --out m.odm --dt 1" + BOUNDED);
    Cli.succeed(folder, "fit bare --out m.odm --dt 0.5" + BOUNDED);
  }
}
