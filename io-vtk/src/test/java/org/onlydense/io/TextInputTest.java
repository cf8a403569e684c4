package org.onlydense.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Text as people, spreadsheets and Fortran write it. */
class TextInputTest {
  private static final String TABLE = "id,x,y,z,p\n2,1.5,0,0,0.25\n1,0,-2.5,3,1e3\n";

  @TempDir Path folder;

  private ParticleRun open(String name, String text) {
    return SampleRuns.open(SampleRuns.write(folder.resolve(name), text));
  }

  private static void check(ParticleRun run) {
    assertThat(run.ids()).containsExactly(1, 2);
    assertThat(run.reference()).containsExactly(0, -2.5, 3, 1.5, 0, 0);
    assertThat(run.read(0, List.of("p")).field("p")).containsExactly(1000, 0.25f);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        TABLE,
        "Run with x and y\nID|X|Y|Z|p\n2|1.5|0|0|0.25\n1|0|-2.5|3|1e3\n",
        "\"id\",\"p\",\"Points:0\",\"Points:1\",\"Points:2\"\r\n2,0.25,1.5,0,0\r\n1,1000,0,-2.5,3",
        "id,x,y,z,p\n-,m,m,m,N/m2\n2,1.5,0,0,0.25\n1,0,-2.5,3,1e3\n",
        "sep=;\nRun 7\n\nid;X [m];Y [m];Z [m];p;\n2;1,5;0;0;0,25;\n;;;;;\n1;0;-2,5;3;1000;\n",
        "# id  x y z p\n 2  1.5 0 0 2.5D-01\n# remark\n1 0 \u22122.5 3 1.0+003\n",
        "id\tx\ty\tz\tp\tkind\r2\t1.5\t0\t0\t.25\tsteel\r1\t0\t-2.5\t3\t1000.\tlead\r"
      })
  void tables(String text) {
    check(open("t.csv", text));
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void byteOrderMarks(String charset) throws IOException {
    check(
        SampleRuns.open(
            Files.writeString(
                folder.resolve("t.csv"), "\ufeff" + TABLE, Charset.forName(charset))));
    Path xml =
        Files.writeString(
            folder.resolve("t.vtp"), "\ufeff" + SampleRuns.frame(0), Charset.forName(charset));
    assertThat(SampleRuns.open(xml).reference()).endsWith(5, 5, 5);
  }

  @Test
  void aTimeColumnMakesASeriesAndComponentsAVector() {
    ParticleRun run =
        open(
            "t.csv",
            "Time,ID,v:0,v:1,x,y\n0,9007199254740993,2,0,0,0\n0,4,2,0,5,1\n0.5,4,2,0,6,1\n0.5,9007199254740993,2,0,1,0\n");
    assertThat(run.times()).containsExactly(0, 0.5);
    assertThat(run.ids()).containsExactly(4, 9007199254740993L);
    assertThat(run.read(1, List.of("v")).field("v")).containsExactly(2, 0, 0, 2, 0, 0);
    assertThat(run.read(1, List.of()).displacement()).containsExactly(1, 0, 0, 1, 0, 0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "x;y\\n1,234;2|fraction or thousands",
        "x;y\\n1,5;2.5|mixes",
        "x;y\\n1.250,5;2|has thousands separators",
        "x,y\\n1,5,2,5|line 2 has 4 values",
        "x,y,p\\n1,2,3\\n\\n1,2,n/a|line 4 has 'n/a'",
        "x,y\\n1,|line 2 has no value",
        "a,b\\n1,2|no header",
        "p,x,y\\n1,2,3\\n#DIV/0!,4,5|line 3 has '#DIV/0!'",
        "x;y\\n#WERT!;4\\n1;2|line 2 has '#WERT!'",
        "p x y\\n1 2 3\\n#N/A 4 5|line 3 has '#N/A'",
        "time,x,y\\n0,1,1\\n0,2,2\\n,1,1\\n1,2,2\\n1,3,3|line 4 has no time"
      })
  void doubtfulTablesAreRefused(String text, String cause) {
    assertThatThrownBy(() -> open("t.csv", text.replace("\\n", "\n")))
        .hasMessageContainingAll("t.csv", cause);
  }

  @Test
  void looseLegacyText() {
    check(
        open(
            "t.vtk",
            """
            # vtk DataFile Version 2.0
            Step 4, time = 0.75
            ascii

            dataset unstructured_grid
            points 2 float 1.5 0 0
            0 -2.5 3
            point_data 2
            scalars id int
            2.0 1
            color_scalars c 1
            0 1
            lookup_table t 1
            0 0 0 1
            field f 2
            NULL_ARRAY
            %70 1 2 double
            0.25 +1E+03
            """
                .replace("\n", "\r\n")));
    assertThat(SampleRuns.open(folder).times()).containsExactly(0.75);
  }

  @Test
  void aGridWithCellDataGivesItsCellCentres() {
    ParticleRun run =
        open(
            "g.vtk",
            "# vtk DataFile Version 3.0\n\nASCII\nDATASET STRUCTURED_POINTS\nDIMENSIONS 3 2 1\nSPACING 2 2 2\nCELL_DATA 2\nSCALARS p float\nLOOKUP_TABLE default\n4 5\n");
    assertThat(run.reference()).containsExactly(1, 1, 0, 3, 1, 0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"Profile along x\\nx p\\n1 7\\n#NOTE 2\\n2 8|0", "x;z\\n1;0\\n2;3|3"})
  void missingCoordinatesAreZero(String text, double z) {
    assertThat(open("t.csv", text.replace("\\n", "\n")).reference())
        .containsExactly(1, 0, 0, 2, 0, z);
  }

  @Test
  void valuesMayFollowATagThatClosesItself() {
    check(
        open(
            "t.vtp",
            "<VTKFile type='PolyData'><PolyData><Piece NumberOfPoints='2'><PointData><DataArray type='Int32' Name='id'/>2 1\n<DataArray type='Float32' Name='p' />\n0.25 1000</PointData><Points><DataArray type='Float64' NumberOfComponents='3'/>1.5 0 0 0 -2.5 3</Points></Piece></PolyData></VTKFile>"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"windows-1252", "UTF-16LE", "UTF-16BE"})
  void otherEncodingsAreRefusedWithTheWayToSaveThem(String charset) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("t.csv"), TABLE.replace("p", "höhe"), Charset.forName(charset));
    assertThatThrownBy(() -> SampleRuns.open(file))
        .hasMessageContainingAll("t.csv", "save it as UTF-8");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "# vtk DataFile Version 3.0\n20 °C\nASCII\nDATASET POLYDATA\nPOINTS 1 float\n0 0 0\nPOINT_DATA 1\nFIELD f 1\n%s 1 1 float\n7\n",
        "<!-- 20 °C --><VTKFile><PolyData><Piece NumberOfPoints='1'><PointData><DataArray type='Float32' Name='%s'>7</DataArray></PointData><Points><DataArray type='Float32' NumberOfComponents='3'>0 0 0</DataArray></Points></Piece></PolyData></VTKFile>"
      })
  void namesMustBeUtf8AndRemarksNeedNot(String text) throws IOException {
    assertThat(open("a.vtk", text.formatted("höhe")).arrayNames()).containsExactly("höhe");
    Charset latin = Charset.forName("ISO-8859-1");
    assertThat(
            SampleRuns.open(Files.writeString(folder.resolve("b.vtk"), text.formatted("p"), latin))
                .arrayNames())
        .containsExactly("p");
    Path named = Files.writeString(folder.resolve("c.vtk"), text.formatted("höhe"), latin);
    assertThatThrownBy(() -> SampleRuns.open(named))
        .hasMessageContainingAll("c.vtk", "save it as UTF-8");
  }
}
