package org.onlydense.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** XDMF's paths, its limits, and the naming of what is not read. */
class XdmfTest {
  private static final String POINTS = "<DataItem Dimensions='2 3'>0 1 2 3 4 5</DataItem>";
  private static final String PAIR = "<DataItem Dimensions='2'>7 8</DataItem>";

  @TempDir Path folder;

  private static String each(int count, IntFunction<String> text) {
    return IntStream.range(0, count).mapToObj(text).collect(Collectors.joining());
  }

  private static String grid(int step, String points, String more) {
    return "<Grid><Time Value='"
        + step
        + "'/><Geometry>"
        + points
        + "</Geometry>"
        + more
        + "</Grid>";
  }

  private static String series(int steps, IntFunction<String> grid) {
    return "<Grid GridType='Collection' CollectionType='Temporal'>" + each(steps, grid) + "</Grid>";
  }

  private static String slab(String shape, String picks, String source) {
    return "<DataItem ItemType='HyperSlab' Dimensions='%s'><DataItem Dimensions='%d'>%s</DataItem>%s</DataItem>"
        .formatted(shape, picks.split(" ", -1).length, picks, source);
  }

  private static String stored(String shape, String path) {
    return "<DataItem Format='HDF' Dimensions='" + shape + "'>run.h5:" + path + "</DataItem>";
  }

  private Path write(String name, String domain) {
    return SampleRuns.write(folder.resolve(name), "<Xdmf><Domain>" + domain + "</Domain></Xdmf>");
  }

  private static ParticleRun examine(Path input) {
    return ParticleRun.examine(input.toString(), ReadOptions.defaults());
  }

  private static List<String> losses(Path input) {
    try (ParticleRun run = SampleRuns.open(input)) {
      Inventory all = run.inventory();
      return Stream.concat(all.unreadArrays().stream(), all.unreadParts().stream()).toList();
    }
  }

  private static void assertRefused(Path file, String cause) {
    assertThatThrownBy(() -> examine(file))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause)
        .hasMessageNotContaining("heap");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "/Xdmf/Domain/DataItem[2]",
        "/*/*[1]/*[3]",
        "//DataItem[@Name = \"b\"]",
        "//Domain/*[self::DataItem or self::Other][2]",
        "/Xdmf/Domain/*[@Kind=\"k\"][2]"
      })
  void pathsLeadToTheirElement(String path) {
    String items =
        "<DataItem Name='a' Kind='k' Dimensions='2 3'>9 9 9 8 8 8</DataItem><Information/>"
            + POINTS.replace("Dim", "Name='b' Kind='k' Dim");
    for (String use :
        List.of("<DataItem Reference='%s'/>", "<xi:include xpointer='xpointer(%s)'/>")) {
      try (ParticleRun run = examine(write("run.xmf", items + grid(0, use.formatted(path), "")))) {
        assertThat(run.raw(0).points().toDoubles()).containsExactly(0, 1, 2, 3, 4, 5);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"/Xdmf/Gone", "/Xdmf//Grid", "[1]", "/*[0]", "/*[last()]", "Xdmf", ""})
  void otherPathsAreRefused(String path) {
    assertRefused(
        write("run.xmf", grid(0, "<DataItem Reference='" + path + "'/>", "")), "no plain path");
  }

  @Test
  void includesThatFanOutAreRefusedHoweverTheyAreSpelt() throws IOException {
    Files.createDirectory(folder.resolve("sub"));
    write("9.xmf", "");
    for (int n = 0; n < 9; n++) {
      String next = (n + 1) + ".xmf'/>";
      write(n + ".xmf", each(10, i -> "<xi:include href='" + "sub/../".repeat(i) + next));
    }
    assertRefused(folder.resolve("0.xmf"), "repeated includes and references");
  }

  @Test
  void referencesThatFanOutOrLoopAreRefused() {
    IntFunction<String> use = n -> "<DataItem Reference='/Xdmf/Domain/DataItem[" + (n + 1) + "]'/>";
    String slabs =
        each(25, n -> "<DataItem ItemType='HyperSlab'>" + use.apply(n).repeat(2) + "</DataItem>");
    assertRefused(write("deep.xmf", PAIR + slabs), "levels of DataItems");
    String joins =
        each(6, n -> "<DataItem ItemType='Function'>" + use.apply(n).repeat(30) + "</DataItem>");
    assertRefused(write("wide.xmf", PAIR + joins), "repeated includes and references");
    assertRefused(write("loop.xmf", use.apply(1) + use.apply(0)), "levels");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "words words words", "<Grid/>"})
  void entitiesThatFanOutAreRefused(String leaf) {
    String levels =
        each(9, n -> "<!ENTITY e%d '%s'>".formatted(n + 1, ("&e" + n + ";").repeat(10)));
    String text = "<!DOCTYPE Xdmf [<!ENTITY e0 '" + leaf + "'>" + levels + "]><Xdmf>&e9;</Xdmf>";
    assertRefused(SampleRuns.write(folder.resolve("run.xmf"), text), "entities expand");
  }

  @Test
  void aLongChainOfEntitiesIsRefused() {
    String chain = each(40, n -> "<!ENTITY e%d '&e%d;'>".formatted(n, n + 1));
    String text = "<!DOCTYPE Xdmf [" + chain + "<!ENTITY e40 'x'>]><Xdmf a='&e0;'/>";
    assertRefused(SampleRuns.write(folder.resolve("run.xmf"), text), "levels of entities");
  }

  @Test
  void theEntitiesOfAllFilesCountTogether() {
    String text =
        "<!DOCTYPE Xdmf [<!ENTITY e '%s'>]><Xdmf>%s</Xdmf>"
            .formatted("x".repeat(4000), "&e;".repeat(1000));
    IntStream.range(0, 3).forEach(n -> SampleRuns.write(folder.resolve(n + ".xml"), text));
    assertRefused(
        write("run.xmf", each(3, n -> "<xi:include href='" + n + ".xml'/>")), "entities expand");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "<Set Name='s'>@<Attribute Name='p'>@</Attribute></Set>|p;<Set 's'> is left out",
        "<Map>@@</Map>|<Map> is left out",
        "<Array Name='a'>@</Array>|<Array 'a'> is left out",
        "<Information Name='e' Value='3'/>|<Information 'e'> is left out",
        "<Information Name='e'>@</Information>|<Information 'e'> is left out",
        "<DataItem Name='d' Dimensions='1'>1</DataItem>|<DataItem 'd'> is left out",
        "<Attribute Name='p'>@@</Attribute>|<DataItem> in <Attribute 'p'> is left out",
        "<Geometry Name='old'>@</Geometry>|<Geometry 'old'> is left out",
        "<Attribute Name='p'><DataItem ItemType='Function' Function='JOIN($1)' Dimensions='2'>@@</DataItem></Attribute>|<DataItem> in <Attribute 'p'> is left out",
        "<Attribute Name='p'>@</Attribute><Information Name='empty'/><Set/>|"
      })
  void unreadElementsAreNamed(String more, String expected) {
    Path file = write("run.xmf", series(2, step -> grid(step, POINTS, more.replace("@", PAIR))));
    assertThat(losses(file))
        .containsExactly(expected == null ? new String[0] : expected.split(";", -1));
  }

  @Test
  void attributesOutsideTheStepsAreNamed() {
    String steps = series(2, step -> grid(step, POINTS, ""));
    String once = grid(0, POINTS, "<Attribute Name='mass'>" + PAIR + "</Attribute>");
    assertThat(losses(write("run.xmf", steps + once))).containsExactly("mass");
  }

  @Test
  void whatAnIncludePassesOverIsNamed() {
    write("part.xml", grid(0, POINTS, "") + "<Array Name='energy'>" + PAIR + "</Array>");
    Path file = write("run.xmf", "<xi:include href='part.xml' xpointer='xpointer(//Grid)'/>");
    assertThat(losses(file)).containsExactly("<Array 'energy'> is left out");
  }

  @ParameterizedTest
  @ValueSource(strings = {"XML", "Binary", "HDF"})
  void aSourceIsNamedUnlessItsSlabsCoverIt(String format) throws IOException {
    double[] values = IntStream.range(0, 18).asDoubleStream().toArray();
    var bytes = ByteBuffer.allocate(8 * 18);
    bytes.asDoubleBuffer().put(values);
    Files.write(folder.resolve("run.bin"), bytes.array());
    try (WritableHdfFile file = HdfFile.write(folder.resolve("run.h5"))) {
      file.putDataset("x", values);
    }
    String source =
        "<DataItem Name='x' Format='%s' Precision='8' Endian='Big' Dimensions='6 3'>%s</DataItem>"
            .formatted(
                format,
                format.equals("XML")
                    ? each(18, n -> n + " ")
                    : format.equals("HDF") ? "run.h5:/x" : "run.bin");
    String use = "<DataItem Reference='/Xdmf/Domain/DataItem'/>";
    // The rows of the steps alternate.
    IntFunction<String> grid = step -> grid(step, slab("2 3", step + " 0 3 1 2 3", use), "");
    assertThat(losses(write("run.xmf", source + series(2, grid))))
        .singleElement()
        .asString()
        .containsAnyOf("'x'", "run.bin")
        .contains("that no grid lists");
    Path whole = write("run.xmf", source + series(3, grid));
    assertThat(losses(whole)).isEmpty();
    try (ParticleRun run = examine(whole)) {
      assertThat(run.raw(2).points().toDoubles()).containsExactly(6, 7, 8, 15, 16, 17);
    }
  }

  @Test
  void aSlabOfASlabGivesItsValues() {
    String source = "<DataItem Dimensions='20'>" + each(20, n -> n + " ") + "</DataItem>";
    String points = slab("2 3", "2 1 6", slab("9", "1 2 9", source));
    try (ParticleRun run = examine(write("run.xmf", grid(0, points, "")))) {
      assertThat(run.raw(0).points().toDoubles()).containsExactly(5, 7, 9, 11, 13, 15);
    }
  }

  @Test
  void dataSetsAreNamedAnywhereUnlessAFileOfTheRunListsThem() {
    try (WritableHdfFile file = HdfFile.write(folder.resolve("run.h5"))) {
      for (int step = 0; step < 3; step++) {
        var group = file.putGroup("step" + step);
        group.putDataset("x", new double[][] {{0, 1, 2}, {3, 4, 5}});
        group.putAttribute("time", (double) step);
        group.putGroup("gauges").putDataset("p", new double[5]);
        write("run_" + step + ".xmf", grid(step, stored("2 3", "/step" + step + "/x"), ""));
      }
      file.putDataset("energy", new double[3]);
      file.putAttribute("yield", 2.5);
    }
    assertThat(losses(folder))
        .containsExactlyInAnyOrder(
            "energy", "step*/gauges/p", "the HDF5 attribute 'yield' is left out");
  }

  @Test
  void everyOneOfManyLossesIsNamed() {
    String items = each(300, n -> PAIR.replace("Dim", "Name='d" + n + "' Dim"));
    assertThat(losses(write("run.xmf", items + series(3, step -> grid(step, POINTS, "")))))
        .hasSize(300);
  }

  @Test
  void whatIsReadWholeIsNotNamed() throws IOException {
    assertThat(losses(SampleRuns.FIXTURES.resolve("xdmf-slabs"))).isEmpty();
    Frame frame =
        Frame.of(
            DataArray.of("Points", 3, new double[] {0, 1, 2, 3, 4, 5}),
            List.of(DataArray.of("p", 1, new double[] {1, 2})),
            List.of());
    SampleRuns.save(
        folder,
        new WriteOptions(WriteOptions.Format.VTKHDF, WriteOptions.Compression.ZLIB),
        frame,
        frame);
    assertThat(losses(folder.resolve("run.xdmf2"))).isEmpty();
  }
}
