export default {
  output: 'standalone',
  serverExternalPackages: ['tulis'],
};
