package org.onlydense.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The order of XDMF's values, its older names and its functions. */
class XdmfLayoutTest {
  private static final String ROWS = "0 1 2 3 4 5 6 7 8 9 10 11";
  private static final String COLUMNS = "0 3 6 9 1 4 7 10 2 5 8 11";
  private static final String PAIR =
      "<DataItem Dimensions='4'>1 2 3 4</DataItem><DataItem Dimensions='4'>5 6 7 8</DataItem>";

  @TempDir Path folder;

  private static String item(String attributes, String content) {
    return "<DataItem " + attributes + ">" + content + "</DataItem>";
  }

  private Frame read(String points, String attribute) {
    Path file =
        SampleRuns.write(
            folder.resolve("a.xmf"),
            "<Xdmf><Domain><Grid><Geometry>"
                + points
                + "</Geometry>"
                + attribute
                + "</Grid></Domain></Xdmf>");
    try (ParticleRun run = SampleRuns.open(file)) {
      return run.raw(0);
    }
  }

  private double[] values(String type, String item) {
    return read(
            item("Dimensions='4 3'", ROWS),
            "<Attribute Name='a' AttributeType='" + type + "'>" + item + "</Attribute>")
        .pointArray("a")
        .orElseThrow()
        .toDoubles();
  }

  static Stream<String> spellings() {
    return Stream.of(
        item("Dimensions='4 3' Major='Column'", COLUMNS),
        item("Dimensions='3 4' Major='Column'", COLUMNS),
        "<DataStructure Dimensions='4 3'>" + ROWS + "</DataStructure>",
        "<DataTransform Type='HyperSlab' Dimensions='4 3'>"
            + item("Dimensions='3'", "1 1 12")
            + item("Dimensions='13'", "-1 " + ROWS)
            + "</DataTransform>");
  }

  @ParameterizedTest
  @MethodSource("spellings")
  void allGiveTheSamePoints(String points) {
    assertThat(read(points, "").points().toDoubles())
        .containsExactly(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11);
  }

  @Test
  void aDataSetsOwnDimensionsSettleReversedOnes() throws IOException {
    SampleRuns.copy("xdmf-files", folder);
    assertThat(
            read(item("Dimensions='3 12' Format='HDF5'", "impact.0000.h5:/x"), "")
                .points()
                .toDoubles())
        .startsWith(0, 0, 0, 1, 0, 0, 2, 0, 0);
  }

  @Test
  void dimensionsThatWouldScrambleAreRefused() throws IOException {
    try (WritableHdfFile file = HdfFile.write(folder.resolve("a.h5"))) {
      file.putDataset("x", new double[3][4]);
    }
    String slab = item("Dimensions='3 2'", "0 0 1 1 3 4") + item("Dimensions='3 4'", COLUMNS);
    for (String points :
        List.of(
            item("Dimensions='3 4'", COLUMNS),
            item("Dimensions='4 3' Format='HDF'", "a.h5:/x"),
            item("Dimensions='12' Format='HDF'", "a.h5:/x"),
            item("Dimensions='4 3' ItemType='HyperSlab'", slab))) {
      assertThatThrownBy(() -> read(points, "")).hasMessageContaining("a row for each component");
    }
    assertThatThrownBy(() -> values("Vector", item("Dimensions='8 3'", ROWS + " " + ROWS)))
        .hasMessageContaining("for 4 points");
  }

  @Test
  void aSymmetricTensorGetsVtksOrder() {
    String tensors = item("Dimensions='4 6'", "11 12 13 22 23 33 ".repeat(4));
    assertThat(values("Tensor6", tensors)).endsWith(11, 22, 33, 12, 23, 13);
    assertThat(values("Matrix", tensors)).endsWith(11, 12, 13, 22, 23, 33);
  }

  @Test
  void functionsAreSumsOfMultiples() {
    String join = "ItemType='Function' Dimensions='4 3' Function=";
    assertThat(values("Vector", item(join + "'JOIN($0, $1, 0*$1)'", PAIR))).endsWith(4, 8, 0);
    assertThat(values("Vector", item(join + "'JOIN(-$0, $1/2 + 1e1*$0, $1-$1)'", PAIR)))
        .endsWith(-4, 44, 0);
    assertThatThrownBy(() -> values("Vector", item(join + "'JOIN($0, $1, $0*$1)'", PAIR)))
        .hasMessageContaining("only sums");
  }
}
