package org.onlydense.rom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.onlydense.rom.basis.BasisKind;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.data.Progress;

class DamagedModelTest {
  private static final ObjectMapper JSON = new ObjectMapper();

  @TempDir static Path folder;
  private static Path good;

  @BeforeAll
  static void fit() throws IOException {
    good = folder.resolve("good.odm");
    Model.fit(
            Motions.data(Motions.square(6), Motions.WAVES, 12),
            Motions.quick(BasisKind.GRID).steps(5),
            Progress.SILENT)
        .write(good);
  }

  interface Edit {
    byte[] apply(byte[] manifest) throws IOException;
  }

  /** Copies a model with another manifest and right checksums. */
  static Path repack(Path model, Edit edit, Path copy) throws IOException {
    try (var in = new ZipFile(model.toFile());
        var out = new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(copy)))) {
      out.setLevel(0);
      for (ZipEntry entry : Collections.list(in.entries())) {
        byte[] bytes = in.getInputStream(entry).readAllBytes();
        out.putNextEntry(new ZipEntry(entry.getName()));
        out.write(entry.getName().equals("manifest.json") ? edit.apply(bytes) : bytes);
      }
    }
    return copy;
  }

  private static Path edited(Consumer<ObjectNode> change) throws IOException {
    Edit edit =
        bytes -> {
          ObjectNode manifest = (ObjectNode) JSON.readTree(bytes);
          change.accept(manifest);
          return JSON.writeValueAsBytes(manifest);
        };
    return repack(good, edit, folder.resolve("edited.odm"));
  }

  private static void assertRefused(Path file, String cause) {
    assertThatThrownBy(() -> Model.read(file))
        .isInstanceOf(DataException.class)
        .hasMessageContainingAll(file.toString(), cause);
  }

  @Test
  void namesTheFileAndTheCause() throws IOException {
    byte[] bytes = Files.readAllBytes(good);
    assertRefused(folder.resolve("none.odm"), "no such file");
    assertRefused(
        Files.write(folder.resolve("cut.odm"), Arrays.copyOf(bytes, bytes.length / 2)), "cut off");
    assertRefused(Files.write(folder.resolve("empty.odm"), new byte[0]), "cut off");
    assertRefused(edited(manifest -> manifest.put("version", 7)), "newer OnlyDense");
    assertRefused(
        edited(
            manifest ->
                ((ObjectNode) manifest.get("arrays").get(0)).put("length", Integer.MAX_VALUE)),
        "MB");
  }

  @Test
  void aFlippedBitIsRefusedOrChangesNothing() throws IOException {
    byte[] bytes = Files.readAllBytes(good);
    var random = new Random(6);
    for (int trial = 0; trial < 150; trial++) {
      byte[] damaged = bytes.clone();
      damaged[random.nextInt(bytes.length)] ^= (byte) (1 << random.nextInt(8));
      Path file = Files.write(folder.resolve("flipped.odm"), damaged);
      try {
        Model.read(file).write(file);
        assertThat(file).hasSameBinaryContentAs(good);
      } catch (DataException refused) {
        assertThat(refused).hasMessageContaining("flipped.odm");
      }
    }
  }

  @Test
  void anyEntryOfTheManifestMayBeMissingOrWrongWithoutACrash() throws IOException {
    List<String> pointers = new ArrayList<>();
    edited(manifest -> collect(manifest, "", pointers));
    assertThat(pointers).hasSizeGreaterThan(100);
    for (String pointer : pointers) {
      for (String value : List.of("null", "-1", "2000000000", "[]")) {
        JsonNode wrong = JSON.readTree(value);
        int slash = pointer.lastIndexOf('/');
        Path file =
            edited(
                manifest ->
                    ((ObjectNode) manifest.at(pointer.substring(0, slash)))
                        .set(pointer.substring(slash + 1), wrong));
        Throwable thrown = org.assertj.core.api.Assertions.catchThrowable(() -> Model.read(file));
        assertThat(thrown == null || thrown instanceof DataException)
            .as("%s = %s: %s", pointer, value, thrown)
            .isTrue();
      }
    }
  }

  private static void collect(JsonNode node, String at, List<String> pointers) {
    if (node.isArray()) {
      collect(node.path(0), at + "/0", pointers);
    }
    for (Map.Entry<String, JsonNode> entry : node.properties()) {
      pointers.add(at + "/" + entry.getKey());
      collect(entry.getValue(), at + "/" + entry.getKey(), pointers);
    }
  }

  @Test
  void aManifestOfCountlessEntriesIsRefusedBeforeItIsBuilt() throws IOException {
    byte[] endless =
        ("{\"x\":[" + "{},".repeat(17_000_000) + "{}]}").getBytes(StandardCharsets.UTF_8);
    assertRefused(
        repack(good, manifest -> endless, folder.resolve("endless.odm")), "million entries");
  }

  @Test
  void theManifestDoesNotGrowWithTheFrames() throws IOException {
    long[] sizes = new long[2];
    for (int k = 0; k < 2; k++) {
      Path file = folder.resolve("long.odm");
      Model model =
          Model.fit(
              Motions.data(Motions.square(3), Motions.WAVES, 1100 << k),
              Motions.quick(BasisKind.POD),
              Progress.SILENT);
      model.write(file);
      assertThat(Model.read(file).report()).usingRecursiveComparison().isEqualTo(model.report());
      assertThat(Model.read(file).runs().get(0).heldOut()).isEqualTo(model.runs().get(0).heldOut());
      try (var zip = new ZipFile(file.toFile())) {
        sizes[k] = zip.getEntry("manifest.json").getSize();
      }
    }
    assertThat((double) sizes[1]).isLessThan(1.25 * sizes[0]);
  }
}
