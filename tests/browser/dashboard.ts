const ICON = `<svg viewBox="0 0 24 24" width="20" height="20" fill="none" stroke="currentColor" stroke-width="2">
  <circle cx="12" cy="12" r="9"/><path d="M7 13l3 3 7-8"/></svg>`;
const PHOTO = `data:image/svg+xml,${encodeURIComponent(
  '<svg xmlns="http://www.w3.org/2000/svg" width="60" height="40"><rect width="60" height="40" fill="teal"/><circle cx="30" cy="20" r="12" fill="gold"/></svg>',
)}`;

/** A page such as people capture, around an element with the id `app`. */
export const dashboard = (family: string) => `<!doctype html><style>
  *, ::before, ::after { box-sizing: border-box; border: 0 solid #e5e7eb }
  body { margin: 0; font: 14px/1.5 ${family}; color: #1f2937; text-rendering: geometricPrecision }
  #app { width: 640px; padding: 20px; background: linear-gradient(135deg, #eef2ff, #fdf2f8) }
  header { display: flex; align-items: center; gap: 12px; margin-bottom: 16px }
  header img { width: 44px; height: 44px; border-radius: 9999px; object-fit: cover; box-shadow: 0 0 0 3px #fff }
  h1 { margin: 0 auto 0 0; font-size: 24px; letter-spacing: -.025em; color: transparent;
    background: linear-gradient(90deg, #4f46e5, #db2777); background-clip: text }
  button { padding: 6px 14px; border-radius: 6px; background: #4f46e5; color: #fff; font: inherit }
  input[type=text] { width: 130px; padding: 6px 10px; border-width: 1px; border-radius: 6px; font: inherit }
  .cards { display: grid; grid-template-columns: repeat(3, minmax(0, 1fr)); gap: 12px }
  .card { position: relative; padding: 12px; border-radius: 12px; background: #fff;
    box-shadow: 0 4px 6px -1px rgb(0 0 0 / .1), 0 2px 4px -2px rgb(0 0 0 / .1) }
  .card b { display: block; font-size: 22px }
  .card svg { float: right; color: oklch(0.6 0.2 150) }
  .new::after { content: "new"; position: absolute; top: -8px; right: -6px; padding: 0 8px; border-radius: 9px;
    background: #ef4444; color: #fff; font-size: 11px; rotate: 8deg }
  .wide { grid-column: span 2 }
  .cut { overflow: hidden; white-space: nowrap; text-overflow: ellipsis; color: #6b7280 }
  .bar { height: 8px; border-radius: 4px; background: #e5e7eb; overflow: hidden }
  .bar div { width: 62%; height: 100%; background: #10b981 }
  table { width: 100%; border-collapse: collapse }
  th { text-align: left; text-transform: uppercase; font-size: 11px; color: #6b7280 }
  td, th { padding: 4px 8px; border-bottom-width: 1px }
  tr:nth-child(even) { background: #f9fafb }
  .tag { padding: 2px 8px; border-radius: 9999px; background: #dcfce7; color: #166534; font-size: 12px }
  ul { margin: 4px 0; padding-inline-start: 20px }
  a { color: #2563eb }
</style><div id="app">
  <header><img src="${PHOTO}"><h1>Quarterly report</h1><input type="text" value="Search"><button>Export</button></header>
  <div class="cards">
    <div class="card">${ICON}Revenue<b>$45,231</b><div class="bar"><div></div></div></div>
    <div class="card new">Users<b>2,350</b><div class="cut">A line that is far too long for its card</div></div>
    <div class="card"><label><input type="checkbox" checked> Active</label><ul><li>First<li>Second</ul></div>
    <div class="card wide"><table><tr><th>Name<th>Status<th>Total
      <tr><td>Hardware<td><span class="tag">Paid</span><td>$316<tr><td>Services<td><i>Pending</i><td>$242</table></div>
    <div class="card">Some text that wraps over a few lines, with <a href="#">a link</a> in it.
      <svg viewBox="0 0 100 30" style="float: none; display: block"><polyline points="0,25 30,10 60,20 100,2" fill="none" stroke="#4f46e5"/></svg></div>
  </div>
</div>`;
