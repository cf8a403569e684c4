package org.onlydense.io.format.xdmf;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.onlydense.io.InputException;
import org.onlydense.io.format.FileNames;
import org.onlydense.io.format.Limits;
import org.onlydense.io.format.Numbers;

/**
 * Parses XDMF, which unlike VTK's XML uses document types, entities, XInclude and XPath. An element
 * is made once, and shared by all that include it or refer to it.
 */
final class XdmfParser {
  private static final Pattern POINTER = Pattern.compile("(?s)xpointer\\((.*)\\)");
  private static final Pattern POSITIONS = Pattern.compile("element\\(((?:/\\d++)++)\\)");

  private static final Pattern HDF = Pattern.compile("(?i)\\s*(hdf5|h5)\\s*");

  /** Each level of slabs can double the work for every frame. */
  private static final int ITEM_LEVELS = 8;

  /** An element, with the number and the levels of those that it stands for. */
  private record Resolved(XdmfElement element, long size, int height) {}

  final XdmfElement root;

  /** The files that have been parsed. */
  final List<Path> files = new ArrayList<>();

  /** What the root need not lead to: whole included files, and the children of references. */
  final List<XdmfElement> others = new ArrayList<>();

  /** The files in which some of that could not be resolved. */
  final List<Path> broken = new ArrayList<>();

  private final Expansion expansion;
  private final Map<Path, NodeSet> documents = new HashMap<>();
  private final Map<Path, NodeSet> spellings = new HashMap<>();
  private final Map<XmlNode, Resolved> resolved = new HashMap<>();
  private final List<XmlNode> aside = new ArrayList<>();

  XdmfParser(Path file) {
    expansion = new Expansion(file);
    root = resolve(select(file, "/*").get(0), 0).element;
    if (!root.name().equalsIgnoreCase("Xdmf")) {
      throw new InputException(file, "is not XDMF: its root is " + Numbers.quote(root.name()));
    }
    for (int i = 0; i < aside.size(); i++) {
      try {
        others.add(resolve(aside.get(i), 0).element);
      } catch (InputException notNeededForReading) {
        broken.add(aside.get(i).file);
      }
    }
  }

  private Resolved resolve(XmlNode node, int depth) {
    Resolved known = resolved.get(node);
    Limits.count(
        node.file,
        depth + (known == null ? 0 : known.height),
        Limits.NESTING,
        "levels of elements, includes and references");
    if (known == null) {
      known = convert(node, depth);
      resolved.put(node, known);
    }
    return known;
  }

  private Resolved convert(XmlNode node, int depth) {
    Map<String, String> attributes = attributes(node);
    String reference = attributes.get("reference");
    if (reference != null) {
      String path = reference.equalsIgnoreCase("XML") ? node.text : reference;
      Resolved target = resolve(select(node.file, path).get(0), depth + 1);
      aside.addAll(node.children);
      return target;
    }
    List<XdmfElement> children = new ArrayList<>();
    long size = 1;
    int height = 0;
    for (XmlNode child : node.children) {
      for (XmlNode member : child.name.endsWith(":include") ? included(child) : List.of(child)) {
        Resolved part = resolve(member, depth + 1);
        children.add(part.element);
        size += part.size;
        height = Math.max(height, part.height + 1);
        expansion.check(size);
      }
    }
    boolean transform = node.name.equalsIgnoreCase("DataTransform");
    // XDMF 1 had two names for what is now a DataItem.
    String name = transform || node.name.equalsIgnoreCase("DataStructure") ? "DataItem" : node.name;
    if (transform) {
      attributes.putIfAbsent("type", "Function");
    }
    if (name.equalsIgnoreCase("DataItem")) {
      attributes.computeIfPresent(
          "format", (key, format) -> HDF.matcher(format).matches() ? "HDF" : format);
      Limits.count(node.file, height + 1L, ITEM_LEVELS, "levels of DataItems made of others");
    }
    return new Resolved(
        new XdmfElement(node.file, name, Map.copyOf(attributes), node.text, List.copyOf(children)),
        size,
        height);
  }

  private static Map<String, String> attributes(XmlNode node) {
    Map<String, String> attributes = new HashMap<>();
    new TreeMap<>(node.attributes)
        .forEach((name, value) -> attributes.put(name.toLowerCase(Locale.ROOT), value));
    return attributes;
  }

  private List<XmlNode> included(XmlNode node) {
    Map<String, String> include = attributes(node);
    String href = include.getOrDefault("href", "");
    Path file = href.isEmpty() ? node.file : FileNames.resolve(node.file, href);
    FileNames.requireListed(node.file, file);
    String pointer = include.getOrDefault("xpointer", "element(/1)").strip();
    Matcher path = POINTER.matcher(pointer);
    Matcher positions = POSITIONS.matcher(pointer);
    String expression =
        path.matches()
            ? path.group(1)
            : positions.matches() ? positions.group(1).replaceAll("\\d+", "*[$0]") : pointer;
    List<XmlNode> found = select(file, expression);
    expansion.addVisits(found.size());
    return found;
  }

  private List<XmlNode> select(Path file, String expression) {
    String path = expression.strip();
    List<XmlNode> found = spellings.computeIfAbsent(file, this::document).find(path);
    if (found.isEmpty()) {
      throw new InputException(
          file, "refers to " + Numbers.quote(path) + ", which is no plain path to an element");
    }
    return found;
  }

  /** A file is one document however its path is spelt, or each spelling would raise the limits. */
  private NodeSet document(Path file) {
    return documents.computeIfAbsent(
        DataItems.canonical(file),
        unused -> {
          XmlNode document = XmlNode.document(file, expansion);
          files.add(file);
          aside.addAll(document.children);
          return new NodeSet(List.of(document), expansion);
        });
  }
}
