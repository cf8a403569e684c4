package org.onlydense.plugin.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.apache.commons.cli.Options;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.onlydense.plugin.Cli;

class HelpTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          forcast m.odm            | unknown command 'forcast'; did you mean forecast?
          fti run.pvd              | unknown command 'fti'; did you mean fit?
          recon m.odm              | unknown command 'recon'; did you mean reconstruct?
          help veiw                | unknown command 'veiw'; did you mean view?
          version                  | unknown command 'version'; did you mean --version?
          banana                   | unknown command 'banana'; see onlydense --help
          fit a --output m.odm     | fit has no option --output; did you mean --out?
          fit a --bugdet=5s        | fit has no option --bugdet; did you mean --budget?
          view a --colour rho      | view has no option --colour; did you mean --color?
          fit a --banana           | fit has no option --banana; see onlydense fit --help
          inspect a --json=yes     | --json takes no value
          fit a --out              | --out needs a value: --out
          convert a --out --fromes=1:3 | --out needs a value: --out DIR; convert has no option --fromes; did you mean --frames?
          convert a --out -fromes 1:3  | did you mean --frames?
          convert a --out --frames=1:3 | --out needs a value
          batch --each * convert --out --fromes=1:3 | did you mean --frames?
          fit a --out m.odm --steps -1e3 | --steps takes a whole number from 1 up, not '-1e3'
          fit a --out m.odm --basis -x | not '-x'
          fit a --out m.odm --basis=--odd | not '--odd'
          fit a --out m.odm --basis pdo | not 'pdo'; did you mean pod?
          """)
  void aSlipGetsOneLineWithTheNearestWord(String line, String message) {
    Cli result = Cli.run(folder, line);
    assertThat(result.code()).isEqualTo(2);
    assertThat(result.err()).contains(message).hasLineCount(1);
  }

  @Test
  void optionsStandUnderTheirTask() {
    assertThat(Cli.succeed(folder, "fit --help").out())
        .containsSubsequence("Accuracy and size:", "--modes K", "Reading the input:", "--frames");
  }

  @Test
  void whatNoTaskListsComesLastAndLongLinesWrap() {
    var command =
        new Command() {
          @Override
          public Help help() {
            return new Help("polish", "", "Polish", "polish");
          }

          @Override
          public Options options() {
            return new Options()
                .addOption(Arguments.flag("wax", "and again ".repeat(20).strip()))
                .addOption(Arguments.flag("json", "print JSON"));
          }

          @Override
          public int run(Arguments arguments, Console console) {
            return 0;
          }
        };
    assertThat(HelpText.overview(List.of(command))).contains("Other:\n  polish");
    String page = HelpText.of(command);
    assertThat(page).containsSubsequence("Output:", "--json", "Other:", "--wax");
    assertThat(page.lines()).allMatch(line -> line.length() < 100);
    assertThat(page.split("again", -1)).hasSize(21);
  }
}
