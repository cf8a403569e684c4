package org.onlydense.io.format.xdmf;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.xpath.XPathConstants;
import javax.xml.xpath.XPathExpressionException;
import javax.xml.xpath.XPathFactory;
import org.onlydense.io.InputException;
import org.onlydense.io.format.FileNames;
import org.onlydense.io.format.Limits;
import org.onlydense.io.format.Numbers;
import org.onlydense.io.format.Source;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.w3c.dom.NamedNodeMap;
import org.w3c.dom.Node;
import org.w3c.dom.NodeList;
import org.w3c.dom.Text;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/**
 * Parses XDMF, which unlike VTK's XML uses document types, entities, XInclude and XPath. External
 * entities and document types are never fetched.
 */
final class XdmfParser {
  private static final int BYTES_PER_ELEMENT = 1000;
  private static final Pattern POINTER = Pattern.compile("(?s)xpointer\\((.*)\\)");
  private static final Pattern POSITIONS = Pattern.compile("element\\(((?:/\\d+)+)\\)");

  /**
   * Paths of names, with tests of a position, an attribute or a name. More of XPath could take for
   * ever.
   */
  private static final Pattern PLAIN_PATH =
      Pattern.compile(
          "/?(?:/(?:\\*|[A-Za-z]++)(?:\\[(?:\\d++|@[A-Za-z]++ ?= ?(?:\"[^\"]*+\"|'[^']*+')|self::[A-Za-z]++(?: or self::[A-Za-z]++)*+)])*+){1,16}");

  private final Map<Path, Document> documents = new LinkedHashMap<>();
  private final Map<String, List<Node>> selections = new HashMap<>();
  private long elements;

  /** Returns the files that have been parsed. */
  Set<Path> files() {
    return documents.keySet();
  }

  XdmfElement parse(Path file) {
    XdmfElement root = convert(file, document(file).getDocumentElement(), 0);
    if (!root.name().equalsIgnoreCase("Xdmf")) {
      throw new InputException(file, "is not XDMF: its root is " + Numbers.quote(root.name()));
    }
    return root;
  }

  private Document document(Path file) {
    return documents.computeIfAbsent(file, XdmfParser::load);
  }

  private static Document load(Path file) {
    // Writers often put a blank line before the XML declaration.
    String text = Source.of(file).text().strip();
    try {
      DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultInstance();
      factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
      factory.setFeature("http://apache.org/xml/features/nonvalidating/load-external-dtd", false);
      factory.setAttribute(XMLConstants.ACCESS_EXTERNAL_DTD, "");
      factory.setAttribute("jdk.xml.totalEntitySizeLimit", "10000000");
      factory.setAttribute("jdk.xml.entityExpansionLimit", "1000000");
      factory.setAttribute("jdk.xml.maxElementDepth", String.valueOf(Limits.NESTING));
      DocumentBuilder builder = factory.newDocumentBuilder();
      builder.setErrorHandler(new DefaultHandler());
      return builder.parse(new InputSource(new StringReader(text)));
    } catch (SAXException | IOException e) {
      throw InputException.incomplete(
          file, "is not whole, well-formed XML (" + e.getMessage() + ")");
    } catch (ParserConfigurationException e) {
      throw new IllegalStateException(e);
    }
  }

  private XdmfElement convert(Path file, Node node, int depth) {
    Limits.count(file, depth, Limits.NESTING, "levels of elements, includes and references");
    Limits.memory(file, "its XML", ++elements * BYTES_PER_ELEMENT);
    Map<String, String> attributes = attributes(node);
    var text = new StringBuilder();
    List<XdmfElement> children = new ArrayList<>();
    for (Node child = node.getFirstChild(); child != null; child = child.getNextSibling()) {
      if (child instanceof Text part) {
        text.append(part.getData());
      } else if (child instanceof Element && child.getNodeName().endsWith(":include")) {
        children.addAll(included(file, attributes(child), depth));
      } else if (child instanceof Element) {
        children.add(convert(file, child, depth + 1));
      }
    }
    String reference = attributes.get("reference");
    if (reference != null) {
      String path = reference.equalsIgnoreCase("XML") ? text.toString() : reference;
      return convert(file, select(file, path).get(0), depth + 1);
    }
    return new XdmfElement(file, node.getNodeName(), attributes, text.toString().strip(), children);
  }

  private static Map<String, String> attributes(Node node) {
    Map<String, String> attributes = new HashMap<>();
    NamedNodeMap all = node.getAttributes();
    for (int i = 0; i < all.getLength(); i++) {
      attributes.put(
          all.item(i).getNodeName().toLowerCase(Locale.ROOT), all.item(i).getNodeValue());
    }
    return attributes;
  }

  private List<XdmfElement> included(Path from, Map<String, String> include, int depth) {
    String href = include.getOrDefault("href", "");
    Path file = href.isEmpty() ? from : FileNames.resolve(from, href);
    FileNames.requireListed(from, file);
    String pointer = include.getOrDefault("xpointer", "element(/1)").strip();
    Matcher path = POINTER.matcher(pointer);
    Matcher positions = POSITIONS.matcher(pointer);
    String expression =
        path.matches()
            ? path.group(1)
            : positions.matches() ? positions.group(1).replaceAll("\\d+", "*[$0]") : pointer;
    return select(file, expression).stream().map(node -> convert(file, node, depth + 1)).toList();
  }

  private List<Node> select(Path file, String expression) {
    String path = expression.strip();
    return selections.computeIfAbsent(
        file + "\0" + path,
        key -> {
          try {
            if (PLAIN_PATH.matcher(path).matches()) {
              var found =
                  (NodeList)
                      XPathFactory.newDefaultInstance()
                          .newXPath()
                          .evaluate(path, document(file), XPathConstants.NODESET);
              if (found.getLength() > 0) {
                return IntStream.range(0, found.getLength()).mapToObj(found::item).toList();
              }
            }
            throw unresolved(file, path);
          } catch (XPathExpressionException e) {
            throw unresolved(file, path);
          }
        });
  }

  private static InputException unresolved(Path file, String path) {
    return new InputException(
        file, "refers to " + Numbers.quote(path) + ", which is no plain path to an element");
  }
}
