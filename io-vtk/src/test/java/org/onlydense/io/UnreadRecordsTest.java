package org.onlydense.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import io.jhdf.api.WritableGroup;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every record in a file is read or named, and a file that is read whole has none to name. */
class UnreadRecordsTest {
  private static final String LEGACY = "# vtk DataFile Version 3.0\nt\nASCII\nDATASET ";
  private static final String POINTS = "POINTS 2 float\n0 0 0 1 0 0\n";
  private static final String ARRAY = "<DataArray Name='e' type='Float32'>1</DataArray>";
  private static final List<String> TEXT_ARRAYS = List.of("element", "solver");
  private static final double[][] XYZ = {{0, 0, 0}, {1, 0, 0}};

  @TempDir Path folder;

  private static List<String> unread(Path input) {
    return unread(input, ReadOptions.defaults());
  }

  private static List<String> unread(Path input, ReadOptions options) {
    try (ParticleRun run = ParticleRun.examine(input.toString(), options)) {
      Inventory files = run.inventory();
      return Stream.concat(files.unreadArrays().stream(), files.unreadParts().stream()).toList();
    }
  }

  private static void assertNamed(Path input, String what) {
    assertThat(unread(input)).singleElement().asString().contains(what);
  }

  private Path write(String name, String text) {
    return SampleRuns.write(folder.resolve(name), text.replace("\\n", "\n"));
  }

  private Path hdf(String name, Consumer<WritableGroup> content) {
    try (WritableHdfFile file = HdfFile.write(folder.resolve(name))) {
      content.accept(file);
    }
    return folder.resolve(name);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "xml",
        "legacy",
        "temporal.vtkhdf",
        "image.vtkhdf",
        "structured.vtkhdf",
        "rectilinear.vtkhdf",
        "run.h5part",
        "swift",
        "gadget-2",
        "lammps/files",
        "lammps/scaled.dump.gz",
        "lammps/unwrapped.lammpstrj"
      })
  void ordinaryRunsAreReadWhole(String fixture) {
    assertThat(unread(SampleRuns.FIXTURES.resolve(fixture))).isSubsetOf(TEXT_ARRAYS);
  }

  @Test
  void ourOwnSeriesAreReadWhole() throws IOException {
    List<WriteOptions> all = SampleRuns.writable();
    for (int i = 0; i < all.size(); i++) {
      Frame[] frames = {SampleRuns.random(1, 50), SampleRuns.random(1, 50)};
      assertThat(unread(SampleRuns.save(folder.resolve("o" + i), all.get(i), frames))).isEmpty();
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "</Piece>|<Extra>" + ARRAY + "</Extra>|'e' in <Extra>",
        "</Points>|" + ARRAY + "|'e' in <Points>",
        "</Piece>|<Verts>" + ARRAY + "</Verts>|'e' in <Verts>",
        "</Piece>|<Energy> -1.5</Energy><Writer>ours 1.0</Writer>|<Energy>",
        "</VTKFile>|<PolyData><Piece><Points>" + ARRAY + "</Points></Piece></PolyData>|'e' in"
      })
  void xmlElements(String before, String extra, String what) {
    assertNamed(write("a.vtp", SampleRuns.frame(0).replace(before, extra + before)), what);
  }

  @Test
  void whatFollowsAnXmlFile() throws IOException {
    assertThat(unread(write("a.vtp", SampleRuns.frame(0) + "<!-- end -->\n"))).isEmpty();
    assertNamed(write("b.vtp", SampleRuns.frame(0) + "1 2 3\n"), "follows the last array");
    String raw =
        "<VTKFile><PolyData><Piece NumberOfPoints='1'><Points><DataArray type='Float32'"
            + " NumberOfComponents='3' format='appended' offset='0'/></Points></Piece></PolyData>"
            + "<AppendedData encoding='raw'>_\f"
            + "\0".repeat(15)
            + "</AppendedData></VTKFile>\n";
    assertThat(unread(Files.writeString(folder.resolve("c.vtp"), raw, ISO_8859_1))).isEmpty();
    assertNamed(write("d.vtp", raw + raw), "follows the last array");
  }

  @Test
  void textInAFileThatListsOthers() {
    write("a.vtp", SampleRuns.frame(0));
    assertNamed(
        write(
            "a.vtm",
            "<VTKFile><vtkMultiBlockDataSet><DataSet file='a.vtp'/></vtkMultiBlockDataSet>"
                + "<FieldData><Array Name='phase' type='String'>97 0</Array></FieldData></VTKFile>"),
        "'phase'");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "POINT_DATA 2\\nLOOKUP_TABLE own 1\\n0 0 0 1|lookup table 'own'",
        "X_COORDINATES 1 float\\n4|X_COORDINATES",
        "VERTICES 3 6\\n1 0 1 1 1 1\\nCELL_DATA 3\\nSCALARS p float\\n1 2 3|values of cells"
      })
  void legacySections(String extra, String what) {
    assertNamed(write("a.vtk", LEGACY + "POLYDATA\n" + POINTS + extra + "\n"), what);
  }

  @Test
  void aSecondLegacyDataSetIsRefused() {
    String image = LEGACY + "STRUCTURED_POINTS\nDIMENSIONS 2 1 1\n";
    assertThatThrownBy(() -> unread(write("a.vtk", image + "DATASET STRUCTURED_POINTS\n")))
        .hasMessageContainingAll("a.vtk", "two DATASET");
  }

  @ParameterizedTest
  @ValueSource(strings = {"t,energy\n0,1.5\n\n", "energy;\"1,5\"\n", "0 1.5\n"})
  void numbersAboveATable(String above) {
    assertNamed(write("a.csv", above + "x,y\n0,0\n1,0\n"), "above the table");
  }

  @Test
  void titlesCommentsUnitsAndTheCountOfRowsAreNoRecords() {
    assertThat(unread(write("a.csv", "2\nRun 7, at 3 km/s\n# 1,2\n\nx,y\n0,0\n1,0\n"))).isEmpty();
    assertThat(unread(write("b.csv", "x,y\nm,m\n0,0\n1,0\n"))).isEmpty();
  }

  private static String dump(int step, String faces, double top, String columns) {
    return "ITEM: TIMESTEP\n%d\nITEM: NUMBER OF ATOMS\n2\nITEM: BOX BOUNDS %s\n0 9\n0 9\n0 %s\n"
            .formatted(step, faces, top)
        + "ITEM: ATOMS %s\n1 1 1 1\n2 1 1 2\n".formatted(columns);
  }

  @Test
  void aColumnWithTheNameOfOneThatIsTaken() {
    try (ParticleRun run = SampleRuns.open(write("a.dump", dump(0, "ff ff ff", 9, "x y z x")))) {
      assertThat(run.inventory().pointArrays()).containsKey("x");
    }
    try (ParticleRun run = SampleRuns.open(write("a.csv", "t,t,x,y\n1,0,0,0\n2,0,1,0\n"))) {
      assertThat(run.inventory().pointArrays()).containsKey("t");
    }
  }

  @ParameterizedTest
  @CsvSource({"ff ff ff, x y z id, 1", "pp pp pp, xu yu zu id, 1", "ff ff ss, x y z id, 0"})
  void aBoxThatChangesByItself(String faces, String columns, int losses) {
    assertThat(unread(write("a.dump", dump(0, faces, 9, columns) + dump(1, faces, 8, columns))))
        .hasSize(losses)
        .allMatch(loss -> loss.contains("box changes"));
  }

  @Test
  void stepsInALaterFileOfASeries() {
    write("f_0.csv", "t,x,y\n0,0,0\n0,1,0\n");
    write("f_1.csv", "t,x,y\n1,0,0\n1,1,0\n2,0,0\n2,1,0\n");
    assertNamed(folder, "all steps but the first in f_1.csv");
  }

  @Test
  void allBesideTheStepsOfH5Part() {
    assertThat(unread(SampleRuns.FIXTURES.resolve("extras.h5part")))
        .map(loss -> loss.replace("#00", "#0"))
        .containsExactly(
            "t",
            "the HDF5 attribute 'history' of / is left out",
            "the HDF5 data set /Step#0/x is left out",
            "the HDF5 link /elsewhere to another file is left out",
            "the HDF5 data set /loop/energy is left out",
            "the HDF5 object /views/ is left out");
  }

  @Test
  void allBesideTheLayoutOfVtkHdf() {
    Path file =
        hdf(
            "a.vtkhdf",
            root -> {
              WritableGroup data = root.putGroup("VTKHDF");
              data.putAttribute("Type", "PolyData");
              data.putDataset("NumberOfPoints", new long[] {2});
              data.putDataset("Points", XYZ);
              data.putGroup("PointData").putDataset("p", new double[3]);
              data.putDataset("Contacts", new int[] {0, 1});
              root.putDataset("energy", new double[] {1});
            });
    assertThat(unread(file))
        .containsExactly(
            "the last rows of /VTKHDF/PointData/p are left out: no step has them",
            "the HDF5 data set /VTKHDF/Contacts is left out",
            "the HDF5 data set /energy is left out");
  }

  @Test
  void allBesideTheParticlesOfASnapshot() {
    Path file =
        hdf(
            "snap.hdf5",
            root -> {
              root.putGroup("Header").putAttribute("Time", 0.0);
              root.putGroup("PartType0").putDataset("Coordinates", XYZ);
              root.putGroup("Cells").putDataset("Centres", XYZ);
              root.putGroup("Tracers").putDataset("Coordinates", XYZ);
            });
    assertNamed(file, "/Tracers/Coordinates");
  }

  @Test
  void aGadgetRecordWhereThatOfTheGasWouldBe() throws IOException {
    Path file = Files.createFile(folder.resolve("snapshot"));
    for (int bytes : new int[] {256, 12, 12, 4, 4}) {
      var record = ByteBuffer.allocate(bytes + 8).order(ByteOrder.LITTLE_ENDIAN);
      record.putInt(0, bytes).putInt(bytes + 4, bytes);
      if (bytes == 256) {
        // One particle of type 1, with its mass in the header.
        record.putInt(8, 1).putDouble(36, 1);
      }
      Files.write(file, record.array(), StandardOpenOption.APPEND);
    }
    assertNamed(file, "record 5");
  }

  @Test
  void theShapeBeforeTheFirstStateOfAD3plot() throws IOException {
    Path file = SampleRuns.copy("ls-dyna", folder).resolve("d3plot");
    assertThat(unread(file)).noneMatch(loss -> loss.contains("before the first state"));
    byte[] bytes = Files.readAllBytes(file);
    int one = new String(bytes, ISO_8859_1).indexOf("\0\0\u0080?", 4 * 64);
    bytes[one] = 1;
    Files.write(file, bytes);
    assertThat(unread(file)).anyMatch(loss -> loss.contains("before the first state"));
  }

  @Test
  void whatVtkMayNotGive() {
    SampleRuns.needVtk();
    assertThat(unread(SampleRuns.FIXTURES.resolve("run.exo")))
        .anyMatch(loss -> loss.contains("may hold more"));
    Path ensight = SampleRuns.FIXTURES.resolve("ensight");
    assertNamed(ensight, "may hold more");
    try (ParticleRun run = SampleRuns.open(ensight)) {
      assertThat(run.files())
          .map(file -> String.valueOf(file.getFileName()))
          .containsExactlyInAnyOrder("run.case", "run.geo0", "run.geo1", "run.geo2", "run.vel");
    }
    ReadOptions vtk = ReadOptions.defaults().withReader(ReadOptions.Reader.VTK);
    assertThat(unread(SampleRuns.FIXTURES.resolve("xml"), vtk)).isSubsetOf(TEXT_ARRAYS);
    String extra = SampleRuns.frame(0).replace("</Piece>", "<Extra>" + ARRAY + "</Extra></Piece>");
    assertThat(unread(write("a.vtp", extra), vtk)).hasSize(1);
  }

  @Test
  void timesThatDtReplaces() {
    SampleRuns.series(folder.resolve("bare"), 2, SampleRuns::frame);
    Path index = SampleRuns.pvd(folder.resolve("run.pvd"), "0 bare/f_0.vtp", "0.125 bare/f_1.vtp");
    Path timed =
        SampleRuns.series(
            folder.resolve("timed"),
            2,
            step -> "<!-- time " + step * SampleRuns.DT + " -->" + SampleRuns.frame(step));
    for (Path input : List.of(index, timed)) {
      assertThat(unread(input, ReadOptions.defaults().withDt(SampleRuns.DT))).isEmpty();
      assertThat(unread(input, ReadOptions.defaults().withDt(2)))
          .singleElement()
          .asString()
          .contains("--dt");
    }
    assertThat(unread(folder.resolve("bare"), ReadOptions.defaults().withDt(2))).isEmpty();
  }

  @Test
  void xdmfFilesThatShareTheirDataListItTogether() {
    hdf("run.h5", file -> IntStream.range(0, 12).forEach(step -> file.putDataset("x" + step, XYZ)));
    for (int step = 0; step < 12; step++) {
      write(
          "f_" + step + ".xmf",
          "<Xdmf><Domain><Grid><Geometry><DataItem Format='HDF' Dimensions='2 3'>run.h5:/x"
              + step
              + "</DataItem></Geometry></Grid></Domain></Xdmf>");
    }
    assertThat(unread(folder)).isEmpty();
    folder.resolve("f_11.xmf").toFile().delete();
    assertNamed(folder, "x11");
  }
}
