package jarward.model.xml;

import jarward.mockup.Flow;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Slots;
import jarward.mockup.Text;
import jarward.model.Aliases;

/** A whole DOM tree is one object, so text that is added anywhere can be read everywhere. */
@Mockup(
        value = {
            "org.w3c.dom.{Node,Document,DocumentFragment,Element,Attr,CharacterData,Text,CDATASection}",
            "org.w3c.dom.{Comment,NodeList,NamedNodeMap}"
        },
        rest = Rest.ABSORBING)
public class NodeMockup {
    NodeMockup(String text) {
        takeText(text);
    }

    /** Receives the output of a transformer. */
    public void takeText(String text) {
        Slots.mix(this, text);
    }

    @Named({
        "getDocumentElement",
        "getOwnerDocument",
        "getOwnerElement",
        "getParentNode",
        "getChildNodes",
        "getFirstChild",
        "getLastChild",
        "getNextSibling",
        "getPreviousSibling",
        "getAttributes",
        "createDocumentFragment"
    })
    public Object relative() {
        return this;
    }

    @Named({
        "getElementsByTagName",
        "getElementById",
        "getAttributeNode",
        "getNamedItem",
        "removeChild"
    })
    public Object find(Object name) {
        return this;
    }

    public Object getElementsByTagNameNS(String namespace, String name) {
        return this;
    }

    public Object item(int index) {
        return this;
    }

    public Object cloneNode(boolean deep) {
        return Aliases.shared(this);
    }

    @Named({
        "createElement",
        "createAttribute",
        "createTextNode",
        "createCDATASection",
        "createComment",
        "appendChild",
        "adoptNode",
        "setAttributeNode"
    })
    public Object appendChild(Object content) {
        Slots.mix(this, content);
        return this;
    }

    @Named({"insertBefore", "replaceChild"})
    public Object insertBefore(Object node, Object place) {
        return appendChild(node);
    }

    public Object createElementNS(String namespace, String name) {
        return appendChild(name);
    }

    public Object importNode(Object node, boolean deep) {
        return appendChild(node);
    }

    @Named({"getAttribute", "hasAttribute"})
    public String getAttribute(String name) {
        return Text.rearranged(this);
    }

    @Named({"getLength", "getNodeType"})
    public int getLength() {
        return Flow.number();
    }
}
