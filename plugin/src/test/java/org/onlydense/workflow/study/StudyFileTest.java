package org.onlydense.workflow.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.onlydense.io.InputException;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.rom.data.Progress;

class StudyFileTest {
  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();

  private StudyFile read(String name, byte[] bytes) throws IOException {
    Path file = Files.write(folder.resolve(name), bytes);
    assertThat(StudyFile.isStudy(file)).isTrue();
    return StudyFile.read(
        file,
        new Progress() {
          @Override
          public void update(String stage, double fraction) {}

          @Override
          public void note(String message) {}

          @Override
          public void warn(String message) {
            warnings.add(message);
          }
        });
  }

  /** Reads a table whose lines are parted by slashes. */
  private StudyFile read(String table) throws IOException {
    return read("study.csv", table.replace("/", "\n").getBytes(StandardCharsets.UTF_8));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "UTF-8 | \uFEFFinput,höhe/\"a, b\",1.5/c,2E-3/,/",
        "UTF-8 | sep=;/höhe;Input;/1,5;a, b;/2,00E-03;c;/;;",
        "UTF-16 | input\thöhe/a, b\t1.5/c\t0.002",
      })
  void readsWhatSpreadsheetsSave(String encoding, String table) throws IOException {
    StudyFile study = read("study.csv", table.replace("/", "\r\n").getBytes(encoding));
    assertThat(study.parameters()).containsExactly("höhe");
    assertThat(study.inputs())
        .containsExactly(folder.resolve("a, b").toString(), folder.resolve("c").toString());
    assertThat(DesignPoint.matrix(study.designs())).isEqualTo(new double[][] {{1.5}, {0.002}});
    assertThat(warnings).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "input,v/a,1/b,/c,3 | row 3 is missing 'v'",
        "input,v/a,1/,2 | row 3 is missing 'input'",
        "input,v,v/a,1,2/b,2,3 | 'v' is repeated",
        "input,v/a,1 mm/b,2 mm | not '1 mm'",
        "input,v/a,1/b,#REF! | not '#REF!'",
        "input,v/a,1,5/b,2,5 | 3 values for 2 columns",
        "input,v,/a,1,5/b,2,5 | column 3, which has no name",
        "input;v/a;1,5/b;2.000 | decimal comma",
        "input,v/a,1/b,1 | constant",
        "input,v,w/a,1,5/b,2,7 | 2 parameters need at least 3",
        "input,v | too few runs",
        "input\tv/a\t950/b\t1,200 | for decimals or for thousands",
        "input;v/a;950/b;1.200 | for decimals or for thousands",
        "input,v/a,950/b,1,200 | must be in quotes",
        "input,v,failed/a,1,/b,2,perhaps | must be yes, no or empty",
        "input,v,alloy/a,1,x/b,2,y/c,3,x/d,4,y/e,5, | row 6 is missing 'alloy'",
        "input,v/\"a,1/b,2 | line 2 has a quoted value",
      })
  void refusesATableWithOneMessage(String table, String message) {
    assertThatThrownBy(() -> read(table))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("study.csv", message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "input,v,w/a,1,5/b,2,5 | 'w' is constant",
        "input,v,w/a,1,2/b,2,4/c,3,6 | 'v' and 'w' always change in step",
        "input,v/a,1/b,2/c,1 | run 3 repeats the parameters of run 1",
        "input,v,remark/a,1,good/b,2, | 'remark' holds no numbers",
        "input,run,v/a,1,5/b,2,9/c,3,6 | 'run' seems only to number the runs",
        "input,v,alloy/a,1,x/b,2,y/c,3,z | too few runs for each of its names",
      })
  void warnsOfWhatAStudyCannotShow(String table, String message) throws IOException {
    read(table);
    assertThat(warnings).singleElement().asString().contains(message);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "INPUT|v|t/a|950|0.5/b|1200|2/c|1000|1",
        "The input files/Input v t/a 950 0.5/# d is still running/b 1200 2/c 1000 1",
        "Sweep of x and y/input,\"v/in m\",t/a,950,0.5/# two more/#b,1200,2/c,1000,1",
        "Sweep of May//input,v,t/a,950,0.5/b,1200,2/c,1000,1",
        "input,v,t/,km,mm/a,950,0.5/b,1200,2/c,1000,1",
        "input,v,t/-,[km],[mm]/a,950,0.5/b,\"1,200\",2/c,\"1,000.0\",1",
        "input;v;t/a;950;0,5/b;1.200;2/c;1.000,00;1",
        "input;v;t/a;950;0,5/b;1\u202f200;2/c;1 000;1",
        "input;v;t/a;950;0.5/b;1'200;2/c;1'000;1",
        "input,v,t,status/a,950,0.5,done/b,1200,2,/,5,5,Crashed/failed,6,6,/c,1000,1,ok"
      })
  void readsTitlesUnitsThousandsAndFailedRuns(String table) throws IOException {
    assertThat(DesignPoint.matrix(read(table).designs()))
        .isEqualTo(new double[][] {{950, 0.5}, {1200, 2}, {1000, 1}});
    assertThat(warnings).isEmpty();
  }

  @Test
  void spellingsOfANameAreOneChoiceAndATypoIsPointedOut() throws IOException {
    StudyFile study =
        read(
            "input,v,alloy/a,1,\u00e9tain/b,7,E\u0301tain/c,3,\u00e9tain/d,9,steel/e,2,steel/f,6,stel");
    assertThat(study.parameters()).containsExactly("v", "alloy=steel", "alloy=stel");
    assertThat(warnings).singleElement().asString().contains("only one run has alloy 'stel'");
  }

  @Test
  void namesTheParameterThatAJsonRunLacks() {
    String json =
        "{'runs': [{'input': 'a', 'params': {'v': 1, 'w': 2}}, {'input': 'b', 'params': {'v': 2}}]}";
    assertThatThrownBy(
            () -> read("study.json", json.replace('\'', '"').getBytes(StandardCharsets.UTF_8)))
        .hasMessageContaining("run 2 is missing 'w'");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "x,y,heat input\n0,0,1\n",
        "# from input deck\n# id x y\n1 0 0\n",
        "My input\nx,y\n0,0\n"
      })
  void aTableOfParticlesIsNoStudy(String text) throws IOException {
    assertThat(StudyFile.isStudy(Files.writeString(folder.resolve("frame.csv"), text))).isFalse();
  }

  @Test
  void anotherEncodingIsRefusedWithTheWayToSaveIt() {
    assertThatThrownBy(
            () -> read("study.csv", "input,höhe\na,1\nb,2\n".getBytes(StandardCharsets.ISO_8859_1)))
        .hasMessageContainingAll("study.csv", "save it as UTF-8");
  }
}
