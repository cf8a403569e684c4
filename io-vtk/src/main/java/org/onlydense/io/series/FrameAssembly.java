package org.onlydense.io.series;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.io.format.Block;
import org.onlydense.io.format.FileNames;
import org.onlydense.io.format.Ghosts;
import org.onlydense.io.format.Grids;
import org.onlydense.io.format.LazyArray;
import org.onlydense.io.format.Note;
import org.onlydense.io.names.ArrayNames;

/** Makes one set of particles from the files of a frame. */
final class FrameAssembly {

  private final List<FrameData.Piece> pieces = new ArrayList<>();
  private final List<Note> notes = new ArrayList<>();

  private FrameAssembly() {}

  static FrameData read(FrameFiles step, Formats formats) {
    var assembly = new FrameAssembly();
    for (FramePart part : step.parts()) {
      for (Block block : formats.read(part.file(), part.step())) {
        String group = part.key() + block.name();
        assembly.pieces.add(new FrameData.Piece(block.named(part.body() + block.name()), group));
      }
    }
    assembly.dropMeshes();
    assembly.overlayAttributes();
    assembly.joinGrid();
    assembly.pieces.replaceAll(piece -> piece.with(assembly.withoutGhosts(piece.block())));
    return new FrameData(step.file(), assembly.pieces, assembly.notes);
  }

  /** Background grids and wall meshes go, if the frame also has particles. */
  private void dropMeshes() {
    Function<FrameData.Piece, String> kind =
        piece -> piece.block().name() + (piece.block().extent() == null);
    if (pieces.stream().map(kind).distinct().count() < 2) {
      return;
    }
    drop(piece -> piece.block().extent() != null, "a grid");
    Set<String> meshes =
        pieces.stream()
            .filter(piece -> piece.block().isMesh().get())
            .map(kind)
            .collect(Collectors.toSet());
    drop(piece -> meshes.contains(kind.apply(piece)), "a mesh");
  }

  private void drop(Predicate<FrameData.Piece> unwanted, String what) {
    if (!pieces.stream().allMatch(unwanted)) {
      pieces.stream()
          .filter(unwanted)
          .map(piece -> FileNames.name(piece.block().file()).replaceAll("\\d+(?=[^.]*\\.)", "*"))
          .forEach(
              name ->
                  notes.add(
                      Note.ofLoss(name + " is left out: it is " + what + " beside the particles")));
      pieces.removeIf(unwanted);
    }
  }

  /** Some codes write a file per attribute, each with the same points. */
  private void overlayAttributes() {
    if (pieces.stream().map(piece -> names(piece.block())).distinct().count() < 2) {
      return;
    }
    for (int i = 0; i < pieces.size(); i++) {
      for (int j = i + 1; j < pieces.size(); j++) {
        Block base = pieces.get(i).block();
        Block extra = pieces.get(j).block();
        if (complement(base, extra)) {
          pieces.set(i, pieces.get(i).with(overlaid(base, extra)));
          pieces.remove(j--);
        }
      }
    }
  }

  private Block overlaid(Block base, Block extra) {
    List<LazyArray> arrays = new ArrayList<>(base.arrays());
    for (LazyArray array : extra.arrays()) {
      LazyArray known = base.array(array.name()).orElse(null);
      if (known == null) {
        arrays.add(array);
      } else if (!FrameData.isSame(array, known)) {
        notes.add(
            Note.ofLostArray(
                array.name(),
                "two files of a frame differ in array '"
                    + array.name()
                    + "'; the later one's is left out"));
      }
    }
    notes.addAll(extra.notes());
    return new Block(
        base.file(),
        base.name(),
        base.points(),
        arrays,
        Stream.concat(base.fieldArrays().stream(), extra.fieldArrays().stream()).toList(),
        base.extent(),
        base.isMesh(),
        () -> base.hasShapes().get() || extra.hasShapes().get(),
        base.elements(),
        base.time(),
        base.notes());
  }

  /** Returns whether two blocks hold different arrays for the same points. */
  static boolean complement(Block a, Block b) {
    return a.size() == b.size()
        && a.size() > 0
        && !names(a).equals(names(b))
        && Arrays.equals(a.points().load().toDoubles(), b.points().load().toDoubles());
  }

  private static Set<String> names(Block block) {
    return block.arrays().stream().map(LazyArray::name).collect(Collectors.toSet());
  }

  /** The pieces of a structured grid share their boundary points. */
  private void joinGrid() {
    List<int[]> extents =
        pieces.stream()
            .map(FrameData.Piece::block)
            .filter(block -> block.size() > 0)
            .map(Block::extent)
            .toList();
    if (extents.size() < 2
        || extents.stream().anyMatch(Objects::isNull)
        || extents.stream().map(Arrays::toString).distinct().count() < extents.size()) {
      return;
    }
    int[] whole = extents.get(0).clone();
    for (int[] extent : extents) {
      Arrays.setAll(
          whole, i -> i % 2 == 0 ? Math.min(whole[i], extent[i]) : Math.max(whole[i], extent[i]));
    }
    FrameData.Piece first = pieces.get(0);
    var all = new FrameData(first.block().file(), List.copyOf(pieces), notes);
    int size = Grids.size(first.block().file(), whole);
    int[] rows =
        size > all.size()
            ? new int[] {-1}
            : rows(extents, whole, size, Ghosts.duplicates(all.arrays().get(ArrayNames.GHOSTS)));
    if (Arrays.stream(rows).allMatch(row -> row >= 0)) {
      Block joined = first.block().with(all.points(), List.copyOf(all.arrays().values()), whole);
      pieces.clear();
      pieces.add(first.with(joined.select(rows, whole)));
    }
  }

  private static int[] rows(List<int[]> extents, int[] whole, int size, BitSet ghosts) {
    int[] n = Grids.dimensions(whole);
    int[] rows = new int[size];
    Arrays.fill(rows, -1);
    int row = 0;
    for (int[] extent : extents) {
      for (int k = extent[4]; k <= extent[5]; k++) {
        for (int j = extent[2]; j <= extent[3]; j++) {
          for (int i = extent[0]; i <= extent[1]; i++) {
            int point = ((k - whole[4]) * n[1] + j - whole[2]) * n[0] + i - whole[0];
            rows[point] = rows[point] >= 0 && ghosts.get(row) ? rows[point] : row;
            row++;
          }
        }
      }
    }
    return rows;
  }

  /**
   * Drops the copies of points that another piece owns. A grid loses the layers that hold nothing
   * else.
   */
  private Block withoutGhosts(Block block) {
    BitSet ghosts = Ghosts.duplicates(block.array(ArrayNames.GHOSTS).orElse(null));
    if (ghosts.isEmpty()) {
      return block;
    }
    int[] owned = IntStream.range(0, block.size()).filter(i -> !ghosts.get(i)).toArray();
    int[] outer = block.extent();
    int[] inner = outer == null || owned.length == 0 ? null : Grids.enclosing(outer, owned);
    int[] rows = outer == null || inner == null ? owned : Grids.within(outer, inner);
    notes.add(Note.of("ghost copies of particles that another piece owns are left out"));
    return block.select(rows, inner);
  }
}
