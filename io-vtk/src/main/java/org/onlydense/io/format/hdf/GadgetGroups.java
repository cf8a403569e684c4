package org.onlydense.io.format.hdf;

import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.onlydense.io.DataArray;
import org.onlydense.io.InputException;
import org.onlydense.io.PeriodicBox;
import org.onlydense.io.format.Block;
import org.onlydense.io.format.BlockBuilder;
import org.onlydense.io.format.Cells;
import org.onlydense.io.format.LazyArray;
import org.onlydense.io.format.Limits;
import org.onlydense.io.format.gadget.GadgetFile;

/**
 * A Gadget or SWIFT snapshot in HDF5: a group {@code Header}, and one such as {@code PartType0} for
 * each type of particle.
 */
final class GadgetGroups {
  private static final Pattern TYPE = Pattern.compile("PartType\\d");

  /** The particles, and SWIFT's index of their rows and its labels. */
  private static final Pattern LAYOUT =
      Pattern.compile("/(PartType\\d/|Cells/|Header/PartTypeNames|SubgridScheme/NamedColumns/)");

  private GadgetGroups() {}

  static boolean isSnapshot(Group root) {
    return HdfArrays.find(root, "Header") instanceof Group header
        && (header.getAttributes().containsKey("NumPart_ThisFile")
            || root.getChildren().keySet().stream().anyMatch(TYPE.asMatchPredicate()));
  }

  static GadgetFile read(HdfArrays arrays, Group root) {
    if (!(HdfArrays.find(root, "Header") instanceof Group header)) {
      throw InputException.incomplete(arrays.file(), "has no Gadget header");
    }
    double[] masses = HdfArrays.numbers(header, "MassTable");
    List<Block> blocks = new ArrayList<>();
    for (String name : new TreeSet<>(root.getChildren().keySet())) {
      if (!TYPE.matcher(name).matches() || HdfArrays.children(root, name).isEmpty()) {
        continue;
      }
      int type = name.charAt(name.length() - 1) - '0';
      Map<String, Node> children = HdfArrays.children(root, name);
      Dataset coordinates = arrays.dataset(root, name, "Coordinates");
      LazyArray points = arrays.whole(coordinates);
      Limits.expansion(arrays.file(), points.bytes(), root.getHdfFile().size());
      BlockBuilder block =
          GadgetFile.block(
              arrays.file(),
              HdfArrays.numbers(header, "Time", Double.NaN)[0],
              HdfArrays.numbers(header, "Redshift", 0)[0],
              type,
              points.tuples(),
              type < masses.length && !children.containsKey("Masses") ? masses[type] : 0);
      double[] sides = HdfArrays.numbers(header, "BoxSize");
      if (sides.length > 0) {
        block.add(
            BlockBuilder.Association.FIELD, LazyArray.of(DataArray.of(PeriodicBox.SIZE, 1, sides)));
      }
      children.forEach(
          (key, node) -> {
            Optional<String> fault = HdfArrays.fault(node);
            if (fault.isPresent()) {
              block.skip(key, fault.get());
            } else if (!(node instanceof Dataset data) || HdfArrays.rows(data) != points.tuples()) {
              block.skip(key, "it does not hold numbers for each particle");
            } else if (!key.equals("Coordinates")) {
              block.add(BlockBuilder.Association.POINT, arrays.whole(data));
            }
          });
      blocks.add(block.particles(points, Cells.NONE));
    }
    return new GadgetFile(
        (int) HdfArrays.numbers(header, "NumFilesPerSnapshot", 1)[0],
        (long) Arrays.stream(HdfArrays.numbers(header, "NumPart_Total")).sum(),
        Block.noting(
            blocks,
            arrays
                .format()
                .unread(
                    arrays.file(), root, () -> node -> LAYOUT.matcher(node.getPath()).matches())));
  }
}
