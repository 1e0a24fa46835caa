import { drawEverything } from '../../../programs/everything.js';

export const dynamic = 'force-dynamic';

export async function GET() {
  return Response.json(await drawEverything());
}
