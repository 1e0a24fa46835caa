import { FONTS } from './fonts.js';

export const DIAGRAMS = {
  flowchart: `flowchart TD
    order[Take the order] --> paid{Has it been paid for?}
    paid -->|Yes| pack([Pack it<br>and weigh it])
    paid -->|Not yet| remind[Send a reminder that is long enough to wrap onto several lines of its box]
    subgraph Warehouse
      pack --> ship[(Dispatch)]
    end
    remind -.-> paid`,
  sequence: `sequenceDiagram
    participant C as Client
    participant S as Rendering service
    C->>+S: Draw this document at twice its size
    loop Each tile
      S->>S: Paint
    end
    Note right of S: Buffers are swapped
    S-->>-C: A picture`,
  state: `stateDiagram-v2
    [*] --> Loading
    Loading --> Playing: all resources are there
    state Playing {
      Sampling --> Painting
      Painting --> Sampling: next frame
    }
    note right of Loading: May take a while
    Playing --> [*]`,
  class: `classDiagram
    GraphicsNode <|-- ShapeNode
    GraphicsNode <|-- CompositeNode
    CompositeNode "1" o-- "many" GraphicsNode : children
    class GraphicsNode {
      <<abstract>>
      +Matrix transform
      +nodeHitAt(x, y) GraphicsNode
    }
    ShapeNode : +Path path`,
  architecture: `architecture-beta
    group api(cloud)[Rendering]
    service queue(disk)[Job queue] in api
    service worker(server)[Worker] in api
    queue:R -- L:worker`,
  block: `block-beta
    columns 2
    a["Parser"] b("Cascade and bridges")
    c["Renderer"]:2
    a --> b`,
  c4: `C4Context
    Person(user, "Designer", "Draws pictures")
    System(agent, "User agent", "Turns them into pixels")
    Rel(user, agent, "Sends files to")`,
  er: `erDiagram
    DOCUMENT ||--o{ ELEMENT : holds
    ELEMENT {
      string localName PK
      int line
    }`,
  // With no letters: Chromium draws those from a math font, which the tests do not have.
  formula: `flowchart LR
    area["$$2^{10}$$"] --> mean["$$\\frac{1 + 3}{2}$$"]`,
  gantt: `gantt
    dateFormat YYYY-MM-DD
    todayMarker off
    section Drawing
    Lay out the text :first, 2024-01-01, 3d
    Paint :after first, 2d`,
  git: `gitGraph
    commit id: "first"
    branch painter
    commit id: "strips" tag: "v2"
    checkout main
    merge painter id: "merged"`,
  ishikawa: `ishikawa-beta
    Slow frames
    Painting
        Large blurs
    Building
        Many edits`,
  journey: `journey
    title Making a chart
    section Morning
      Gather the data: 3: Me
      Draw it: 5: Me, Tulis`,
  kanban: `kanban
    todo[To do]
      first[Measure the labels of a long and wordy card]
    done[Done]
      second[Paint]`,
  mindmap: `mindmap
    root((Pictures))
      Stills
        Portable graphics
      Live views`,
  packet: `packet-beta
    0-15: "Width"
    16-31: "Height"`,
  pie: `pie title Time in a frame
    "Painting the dirty tiles" : 60
    "Building" : 40`,
  quadrant: `quadrantChart
    x-axis Slow --> Fast
    y-axis Wrong --> Right
    One: [0.3, 0.6]`,
  radar: `radar-beta
    axis Speed, Size, Truth
    curve one{1, 2, 3}`,
  requirement: `requirementDiagram
    requirement repeatable {
      id: 1
      text: The same bytes each time
      risk: high
      verifymethod: test
    }
    element painter {
      type: module
    }
    painter - satisfies -> repeatable`,
  sankey: `sankey-beta
Frame,Painting,6
Frame,Building,4`,
  sequenceBox: `sequenceDiagram
    box Aqua The process
    participant Agent
    end
    Agent->>Agent: Paint`,
  timeline: `timeline
    title Formats
    2001 : The first recommendation
    2011 : Second edition : Errata`,
  treemap: `treemap-beta
"Frame"
    "Painting": 6
    "Building": 4`,
  treeView: `treeView-beta
    "docs"
        "architecture.md"`,
  venn: `venn-beta
    set Stills
    set Views
    union Stills,Views["Painter"]`,
  wardley: `wardley-beta
    component Chart [0.8, 0.4]
    component Painter [0.4, 0.7]
    Chart -> Painter`,
  cynefin: `cynefin-beta
    complex
      "Fonts that fall back"
    clear
      "Plain fills"`,
  eventModel: `eventmodeling
    tf 01 ui Editor
    tf 02 cmd MoveShape
    tf 03 evt ShapeMoved`,
  railroad: `railroad-ebnf-beta
    length = number , [ "px" | "em" ] ;`,
  swimlane: `swimlane-beta LR
    subgraph Client
      ask[Ask for a picture]
    end
    subgraph Server
      draw[Draw it]
    end
    ask --> draw`,
  // Only in later releases than the lock file's.
  agentFlow: `agentflow-beta TB
    plan["Plan the picture"] --> draw["Draw it"]`,
  json: `json-beta
    { "width": 300, "fonts": ["Arimo"] }`,
  useCase: `usecase-beta
    actor Designer
    Export("Export a picture")
    Designer --> Export`,
  yaml: `yaml-beta
width: 300`,
  zen: `zenuml
    Client->Server: Draw this`,
  xy: `xychart-beta
    x-axis [January, February]
    y-axis "Frames a second" 0 --> 60
    bar [20, 50]`,
};

export function viewBoxSize(svg: string): number[] {
  return /viewBox="([^"]*)"/.exec(svg)![1].split(' ').slice(2).map(Number);
}

/** Arimo stands in for Arial. */
export const DIAGRAM_FONTS = { ...FONTS, families: { serif: 'Arimo', sansSerif: 'Arimo', monospace: 'Arimo' } };
