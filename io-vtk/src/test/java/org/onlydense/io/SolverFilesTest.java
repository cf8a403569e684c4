package org.onlydense.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What is peculiar to XDMF, Gadget, Karamelo and OpenRadioss. FormatContractTest checks the values.
 */
class SolverFilesTest {
  @TempDir Path folder;

  @Test
  void xdmfNamesWhatItsListLacksAndKnowsItsFiles() {
    try (ParticleRun run = SampleRuns.open(SampleRuns.FIXTURES.resolve("xdmf-files"))) {
      assertThat(run.notes())
          .anyMatch(note -> note.contains("'m' is left out"))
          .anyMatch(note -> note.contains("'p' is left out"));
      assertThat(run.files()).hasSize(4);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "\"12 3\"|\"11 3\"|and it has [12, 3]",
        "Format=|Major='Column' Format=|a row for each component",
        "\"XYZ\"|\"ORIGIN_DXDYDZ\"|origin_dxdydz",
        "impact.0000|gone|does not exist",
        "</Xdmf>|''|well-formed",
        "<Topology|<xi:include href='paraview.xdmf'/><Topology|levels"
      })
  void xdmfFaultsAreNamed(String from, String to, String cause) throws IOException {
    Path file = SampleRuns.copy("xdmf-files", folder).resolve("paraview.xdmf");
    Files.writeString(file, Files.readString(file).replace(from, to));
    assertThatThrownBy(() -> SampleRuns.open(file))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void xdmfReadsNoExternalEntity() throws IOException {
    Path file = SampleRuns.copy("xdmf-slabs", folder).resolve("run.xmf");
    Path name = SampleRuns.write(folder.resolve("name.txt"), "run.h5");
    Files.writeString(
        file, Files.readString(file).replace("\"run.h5\"", "SYSTEM \"" + name.toUri() + "\""));
    assertThatThrownBy(() -> SampleRuns.open(file))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("name.txt");
  }

  @Test
  void theIndexBesideVtkHdfGivesItsFrames() throws IOException {
    Frame first = SampleRuns.random(1, 20);
    Frame second =
        Frame.of(SampleRuns.random(2, 20).points(), first.pointArrays(), first.fieldArrays());
    SampleRuns.save(
        folder,
        new WriteOptions(WriteOptions.Format.VTKHDF, WriteOptions.Compression.ZLIB),
        first,
        second);
    try (ParticleRun run =
        ParticleRun.examine(folder.resolve("run.xdmf2").toString(), ReadOptions.defaults())) {
      assertThat(run.raw(1).points().toDoubles()).isEqualTo(second.points().toDoubles());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"gadget-1", "gadget-2"})
  void gadgetTypesAreBodiesWithMassesFromTheHeaderOrTheirRecord(String input) {
    try (ParticleRun run = SampleRuns.open(SampleRuns.FIXTURES.resolve(input))) {
      assertThat(run.times()).containsExactly(0, 0.5, 1);
      assertThat(run.bodyNames()).containsExactly("material 0", "material 1");
      assertThat(run.read(2, List.of("Masses")).field("Masses"))
          .containsExactly(1, 2, 3, 4, 5, 6, 7, 8, .25f, .25f, .25f, .25f);
      IntStream.range(0, 3).forEach(frame -> FormatContractTest.checkFrame(run, frame));
    }
  }

  @Test
  void aSnapshotThatLacksAFileIsRefused() throws IOException {
    Files.delete(SampleRuns.copy("swift", folder).resolve("snap_0001.1.hdf5"));
    assertThatThrownBy(() -> SampleRuns.open(folder)).hasMessageContaining("snap_0001.1.hdf5");
  }

  @ParameterizedTest
  @ValueSource(strings = {"dump_p.proc-%d.%d.LAMMPS", "dump_%d.%d"})
  void aRankAndAStepAreNoDecimalNumber(String pattern) {
    for (int file = 0; file < 2 * 11; file++) {
      int rank = file % 2;
      int step = file / 2;
      SampleRuns.write(
          folder.resolve(pattern.formatted(rank, 100 * step)),
          "ITEM: TIMESTEP\n0\nITEM: LABEL\nmy run\nITEM: NUMBER OF ATOMS\n1\nITEM: BOX BOUNDS sm sm sm\n0 9\n0 9\n0 9\nITEM: ATOMS id x y z\n%d %d %d 0\n"
              .formatted(rank + 1, step, 50 * rank));
    }
    ParticleRun run = SampleRuns.open(folder);
    assertThat(run.frames()).isEqualTo(11);
    assertThat(run.read(10, List.of()).displacement()).containsExactly(10, 0, 0, 10, 0, 0);
  }

  /** Two beams of part 1 on nodes 0 to 2, particles 3 and 4 of part 2, and a node of no element. */
  private ParticleRun radioss(String... statuses) {
    for (int step = 0; step < statuses.length; step++) {
      SampleRuns.write(
          folder.resolve("shot_" + step + ".vtk"),
          """
          # vtk DataFile Version 3.0
          time = %d
          ASCII
          DATASET UNSTRUCTURED_GRID
          POINTS 6 float 0 0 0 1 0 0 2 0 0 0 5 0.%1$d 1 5 0.%1$d 9 9 9
          CELLS 4 10 2 0 1 2 1 2 1 3 1 4
          CELL_TYPES 4 3 3 1 1
          CELL_DATA 4
          SCALARS PART_ID int 1
          LOOKUP_TABLE default
          1 1 2 2
          SCALARS EROSION_STATUS int 1
          LOOKUP_TABLE default
          %s
          """
              .formatted(step, statuses[step]));
    }
    return SampleRuns.open(folder);
  }

  @Test
  void radiossNodesKeepTheirPartAndLiveWhileAnElementDoes() {
    ParticleRun run = radioss("1 1 1 1", "1 0 1 0");
    assertThat(Arrays.stream(run.bodies()).mapToObj(run.bodyNames()::get).limit(5))
        .containsExactly("material 1", "material 1", "material 1", "material 2", "material 2");
    assertThat(run.read(0, List.of()).absent().stream()).containsExactly(5);
    assertThat(run.read(1, List.of()).absent().stream()).containsExactly(2, 4, 5);
  }

  @Test
  void radiossParticlesMayStartAsleep() {
    ParticleRun run = radioss("0 0 1 0", "1 1 1 1");
    assertThat(run.read(0, List.of()).absent().stream()).containsExactly(0, 1, 2, 4, 5);
    assertThat(run.read(1, List.of()).absent().stream()).containsExactly(5);
  }

  @Test
  void labelledGadgetRecordsMayBeMissing() throws IOException {
    for (File file : SampleRuns.copy("gadget-2", folder).toFile().listFiles()) {
      String bytes = Files.readString(file.toPath(), StandardCharsets.ISO_8859_1);
      Files.writeString(
          file.toPath(),
          bytes.substring(0, bytes.indexOf("VEL ") - 4)
              + bytes.substring(bytes.indexOf("ID  ") - 4),
          StandardCharsets.ISO_8859_1);
    }
    ParticleRun run = SampleRuns.open(folder);
    assertThat(run.velocityName()).isNull();
    assertThat(run.read(2, List.of()).displacement()).endsWith(2.75f, -1, 0.5f);
  }

  @Test
  void initialConditionsGiveWayToTheRunBelowThem() {
    SampleRuns.write(folder.resolve("start.vtp"), SampleRuns.frame(0));
    SampleRuns.series(folder.resolve("snapshots"), 4, SampleRuns::frame);
    ParticleRun run = SampleRuns.open(folder);
    assertThat(run.frames()).isEqualTo(4);
    assertThat(run.notes()).anyMatch(note -> note.contains("start.vtp\" is left out"));
    SampleRuns.series(folder.resolve("other"), 4, SampleRuns::frame);
    assertThat(SampleRuns.open(folder).notes())
        .anyMatch(note -> note.contains("only one frame is read"));
  }

  @Test
  void theGhostLevelsOfOldFilesMarkCopies() {
    int[] rows = IntStream.range(0, SampleRuns.SIZE + 9).map(i -> i % SampleRuns.SIZE).toArray();
    String levels =
        SampleRuns.array(
            "vtkGhostLevels",
            "UInt8",
            1,
            IntStream.range(0, rows.length).toArray(),
            row -> row < SampleRuns.SIZE ? 0 : 1 + row % 2);
    ParticleRun run =
        SampleRuns.open(
            SampleRuns.series(
                folder, 3, step -> SampleRuns.frame(step, rows, SampleRuns.ids(rows), levels)));
    assertThat(run.ids()).hasSize(SampleRuns.SIZE);
  }

  @Test
  void numpysFilesAreNamed() {
    for (Path input : List.of(SampleRuns.write(folder.resolve("run.npz"), "PK\3\4"), folder)) {
      assertThatThrownBy(() -> SampleRuns.open(input)).hasMessageContainingAll("NumPy", "CSV");
    }
  }
}
