import { execFileSync } from 'node:child_process';
import { FONT_FILES } from './fonts.js';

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
};

export function viewBoxSize(svg: string): number[] {
  return /viewBox="([^"]*)"/.exec(svg)![1].split(' ').slice(2).map(Number);
}

/** Runs the example in a process of its own, since mermaid needs globals. Arimo stands in for Arial. */
export function layOutInJsdom(): Record<string, string> {
  const fonts = { system: false, files: FONT_FILES, families: { sansSerif: 'Arimo' } };
  const script = `
    import { diagramToSvg } from './examples/mermaid-svg.mjs';
    const made = {};
    for (const [name, text] of Object.entries(${JSON.stringify(DIAGRAMS)})) {
      made[name] = await diagramToSvg(text, ${JSON.stringify({ fonts })});
    }
    console.log(JSON.stringify(made));`;
  return JSON.parse(execFileSync(process.execPath, ['--input-type=module', '-e', script], { encoding: 'utf8' }));
}
